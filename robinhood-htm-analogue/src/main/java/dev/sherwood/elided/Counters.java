package dev.sherwood.elided;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The live counts behind {@link ElisionStatistics}, one for each {@link Outcome} and one for fallbacks. They are spread
 * over cache lines by thread. Counting allocates nothing, since the operation may already have taken effect.
 */
final class Counters {
    /** Counted like an outcome, and lower than all of them. */
    static final int FALLBACK = Outcome.RESIZE - 1;

    private static final int LINES = 16;
    /** Two cache lines, so that the counts of two threads share none however the array is aligned. */
    private static final int STRIDE = 16;

    private final AtomicLongArray counts = new AtomicLongArray(LINES * STRIDE);

    void record(int outcome) {
        int line = (int) Thread.currentThread().getId() & (LINES - 1);
        counts.getAndIncrement(line * STRIDE + outcome - FALLBACK);
    }

    long sum(int outcome) {
        long sum = 0;
        for (int line = 0; line < LINES; line++) {
            sum += counts.get(line * STRIDE + outcome - FALLBACK);
        }
        return sum;
    }
}
