package dev.sherwood.robinhood.internal.directory;

import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Words;

/**
 * Lets one thread rebuild a segment while the others wait, but only for a bounded time.
 *
 * <p>Invariant: <b>a claim gives no right.</b> Any thread may still copy the segment and race to publish, so nothing
 * that is correct rests on it. A thread that has waited its time takes the next claim, and fails to only if another
 * thread has just done so. Whoever takes one goes on to the end without waiting again, so the table stays lock-free.
 */
public final class Claim {
    /** A rebuild takes about as long as one spin for every two slots. This waits for some four rebuilds. */
    private static final int SPINS_PER_SLOT = 2;

    private static final int SPINS_PER_CHECK = 8;
    /** The builder may have lost its core, and need ours. */
    private static final int CHECKS_PER_YIELD = 128;

    private Claim() {}

    /** A small segment is quicker to copy than to wait for. An unused one is small, and shared between tables. */
    private static boolean isFree(long[] segment) {
        return Segment.lines(segment) == 0 || Segment.isUnused(segment);
    }

    /** The number of claims so far. */
    public static long count(long[] segment) {
        return isFree(segment) ? 0 : Words.peek(segment, Segment.claims(segment));
    }

    /** Takes the claim that follows so many, unless another thread has. */
    public static boolean take(long[] segment, long count) {
        return isFree(segment) || Words.compareAndSet(segment, Segment.claims(segment), count, count + 1);
    }

    /** Waits a bounded time for a segment to be replaced, and returns whether it was. */
    public static boolean awaitReplacement(Directory directory, long[] segment, long hash) {
        int checks = Segment.capacity(segment) * SPINS_PER_SLOT / SPINS_PER_CHECK;
        for (int check = 1; check <= checks; check++) {
            if (directory.current(hash) != segment) {
                return true;
            }
            pause(check);
        }
        return false;
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed rests on the yield.
    private static void pause(int check) {
        if (check % CHECKS_PER_YIELD == 0) {
            Thread.yield();
        }
        for (int spin = 0; spin < SPINS_PER_CHECK; spin++) {
            Thread.onSpinWait();
        }
    }
}
