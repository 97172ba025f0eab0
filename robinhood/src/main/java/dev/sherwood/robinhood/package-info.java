/**
 * Lock-free hash sets and maps that grow and shrink by themselves.
 *
 * <ul>
 *   <li>{@link dev.sherwood.robinhood.RobinHoodLongSet}: a set of {@code long}s
 *   <li>{@link dev.sherwood.robinhood.RobinHoodLongLongMap}: {@code long} to {@code long}, with atomic changes of several keys
 *   <li>{@link dev.sherwood.robinhood.RobinHoodLongMap}: {@code long} to object
 *   <li>{@link dev.sherwood.robinhood.RobinHoodMap}: a {@code ConcurrentMap}, and a set of objects
 * </ul>
 *
 * <p>Each class gives the atomicity and progress of its methods. In all of them:
 *
 * <ul>
 *   <li>A null array, function or stream is refused with a {@link java.lang.NullPointerException}.
 *   <li>Any thread may call, and nothing is kept for it. If more than 32,768 writes are in flight at one instant, one may
 *       throw {@link java.lang.IllegalStateException}, and then changes nothing.
 *   <li>A write that ends in an {@link java.lang.OutOfMemoryError} has not happened. One that ends in a
 *       {@link java.lang.StackOverflowError} happens completely or not at all; the manual's page on errors lists what else
 *       that can cost.
 * </ul>
 */
@NullMarked
package dev.sherwood.robinhood;

import org.jspecify.annotations.NullMarked;
