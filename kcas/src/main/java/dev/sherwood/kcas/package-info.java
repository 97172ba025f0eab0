/**
 * A lock-free multi-word compare-and-swap (K-CAS): change several words in one atomic step. Words live in
 * {@link dev.sherwood.kcas.KCasLong}, {@link dev.sherwood.kcas.KCasReference} and their arrays, and
 * {@link dev.sherwood.kcas.KCas} joins them.
 *
 * <h2>Contract</h2>
 *
 * <ul>
 *   <li><b>Atomicity.</b> Every operation is linearizable. False means that some word really had another value at a
 *       moment during the call, never that a rival got in the way.
 *   <li><b>Progress.</b> Every operation is lock-free: a thread that stops at any step holds up nobody.
 *   <li><b>Memory.</b> Each operation acts as a volatile read of every word that it names, and a successful one as a
 *       volatile write of every word that it changes.
 *   <li><b>Threads.</b> Any thread may call, with no registration, and nothing is kept for it. At least 32,768
 *       operations may be in flight at one instant; when the 65,536 descriptors are all in use, a call throws
 *       {@link java.lang.IllegalStateException}.
 *   <li><b>Refusals</b> change nothing. A {@code long} below {@link dev.sherwood.kcas.KCas#MIN_VALUE}, one word named
 *       twice, arrays of unequal length or more than {@link dev.sherwood.kcas.KCas#MAX_WORDS} words throw
 *       {@link java.lang.IllegalArgumentException}. A bad index throws {@link java.lang.IndexOutOfBoundsException},
 *       and a negative length {@link java.lang.NegativeArraySizeException}.
 *   <li><b>Allocation.</b> A compare-and-set of up to 4,096 {@code long} words allocates nothing once warm. One that includes a
 *       reference allocates a small token.
 * </ul>
 */
@NullMarked
package dev.sherwood.kcas;

import org.jspecify.annotations.NullMarked;
