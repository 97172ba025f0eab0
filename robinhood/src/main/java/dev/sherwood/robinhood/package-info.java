/**
 * Lock-free hash sets and maps that grow and shrink by themselves.
 *
 * <ul>
 *   <li>{@link dev.sherwood.robinhood.RobinHoodLongSet}: a set of {@code long}s
 *   <li>{@link dev.sherwood.robinhood.RobinHoodUuidSet}: a set of UUIDs
 *   <li>{@link dev.sherwood.robinhood.RobinHoodStringSet}: a set of strings, or of any bytes
 *   <li>{@link dev.sherwood.robinhood.ExpiringLongSet}, {@link dev.sherwood.robinhood.ExpiringUuidSet} and
 *       {@link dev.sherwood.robinhood.ExpiringStringSet}: sets whose keys expire after a fixed time
 *   <li>{@link dev.sherwood.robinhood.RobinHoodStringLongMap}: string to {@code long}
 *   <li>{@link dev.sherwood.robinhood.RobinHoodLongLongMap}: {@code long} to {@code long}, with atomic changes of
 *       several keys
 *   <li>{@link dev.sherwood.robinhood.RobinHoodLongMap}: {@code long} to object
 *   <li>{@link dev.sherwood.robinhood.RobinHoodMap}: a {@code ConcurrentMap}, and a set of objects
 * </ul>
 *
 * <p>A collection stores each key in a <em>slot</em>. Its slots are divided into <em>segments</em>, which grow and
 * shrink separately. The <em>load</em> is the fraction of slots in use. A <em>scan</em> is any pass over all keys, such
 * as an iterator, a stream or {@code forEach}.
 *
 * <p>Each class says which of its methods are atomic, and which can block. These rules apply to all the classes:
 *
 * <ul>
 *   <li>A null array, function or stream is refused with a {@link java.lang.NullPointerException}.
 *   <li>Any thread may call. The library keeps no state per thread, except one {@code ThreadLocal} of
 *       {@code getOrCreate}, which is an empty list between calls. If more than 32,768 writes are in progress at the same
 *       time, a write may throw {@link java.lang.IllegalStateException}. That key is then unchanged.
 *   <li>A call that writes many keys and then fails keeps the writes that it has already made. A write of one key that
 *       ends in an {@link java.lang.OutOfMemoryError} has not happened. One that ends in a
 *       {@link java.lang.StackOverflowError} happens completely or not at all; it can also leave {@code size()} too
 *       high. {@code docs/errors.md} in Sherwood's repository lists its other effects.
 * </ul>
 */
@NullMarked
package dev.sherwood.robinhood;

import org.jspecify.annotations.NullMarked;
