package dev.sherwood.elided;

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

    ElisionStatistics(Counters counters) {
        commits = counters.sum(Outcome.TRUE) + counters.sum(Outcome.FALSE);
        conflictAborts = counters.sum(Outcome.CONFLICT);
        lockAborts = counters.sum(Outcome.LOCKED);
        resizeAborts = counters.sum(Outcome.RESIZE);
        fallbacks = counters.sum(Counters.FALLBACK);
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
