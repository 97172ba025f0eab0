package dev.sherwood.elided;

import java.util.concurrent.atomic.LongAdder;

/**
 * What has become of a set's speculation so far. Each key of a single or bulk operation, and each step of a scan, ends
 * in one commit or one fallback, after any number of aborts. The figures are a copy, and are exact if no operation was
 * in progress.
 */
public final class ElisionStatistics {
    private final long commits;
    private final long conflictAborts;
    private final long lockAborts;
    private final long resizeAborts;
    private final long fallbacks;

    /** The live counts. */
    static final class Counters {
        final LongAdder commits = new LongAdder();
        final LongAdder conflictAborts = new LongAdder();
        final LongAdder lockAborts = new LongAdder();
        final LongAdder resizeAborts = new LongAdder();
        final LongAdder fallbacks = new LongAdder();

        void record(int outcome) {
            LongAdder counter = switch (outcome) {
                case Outcome.CONFLICT -> conflictAborts;
                case Outcome.LOCKED -> lockAborts;
                case Outcome.RESIZE -> resizeAborts;
                default -> commits;
            };
            try {
                counter.increment();
            } catch (OutOfMemoryError e) {
                // The operation may have taken effect, so its result matters more than this count.
            }
        }
    }

    ElisionStatistics(Counters counters) {
        commits = counters.commits.sum();
        conflictAborts = counters.conflictAborts.sum();
        lockAborts = counters.lockAborts.sum();
        resizeAborts = counters.resizeAborts.sum();
        fallbacks = counters.fallbacks.sum();
    }

    /** Returns how many operations ended by speculation, lookups included. */
    public long commits() {
        return commits;
    }

    /** Returns how many speculations aborted because another thread held or had changed one of their stripes. */
    public long conflictAborts() {
        return conflictAborts;
    }

    /** Returns how many speculative writes aborted because the lock was held for their segment. */
    public long lockAborts() {
        return lockAborts;
    }

    /** Returns how many speculations aborted because their segment had to be, or had been, rebuilt. */
    public long resizeAborts() {
        return resizeAborts;
    }

    /** Returns the aborts of all causes. */
    public long aborts() {
        return conflictAborts + lockAborts + resizeAborts;
    }

    /** Returns how many operations spent their abort budget and ran under the lock. Resizing is not counted. */
    public long fallbacks() {
        return fallbacks;
    }

    @Override
    public String toString() {
        return "ElisionStatistics[commits=" + commits + ", conflictAborts=" + conflictAborts + ", lockAborts="
                + lockAborts + ", resizeAborts=" + resizeAborts + ", fallbacks=" + fallbacks + "]";
    }
}
