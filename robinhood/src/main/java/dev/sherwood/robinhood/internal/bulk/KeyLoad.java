package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.Membership;
import org.jspecify.annotations.Nullable;

/** Adds keys to a set. A key's extra is the position at which it comes first. */
final class KeyLoad extends Load {
    private final Membership set;
    private final boolean @Nullable [] results;

    KeyLoad(Membership set, boolean @Nullable [] results) {
        super(set.table());
        this.set = set;
        this.results = results;
    }

    @Override
    boolean holds(long hash, int position) {
        return set.containsHash(hash);
    }

    @Override
    boolean write(long hash, int position) {
        boolean added = set.addHash(hash);
        if (results != null) {
            results[position] = added;
        }
        return added;
    }

    @Override
    boolean needsPositions() {
        return results != null;
    }

    @Override
    int givenBytes() {
        return results == null ? Long.BYTES : Long.BYTES + 1;
    }

    @Override
    long extra(int position) {
        return position;
    }

    @Override
    long combine(long earlier, long later) {
        return earlier;
    }

    @Override
    void record(Partition partition, int from, int to, Run run) {
        if (results != null) {
            run.recordFirsts(partition, from, to, results, 0);
        }
    }
}
