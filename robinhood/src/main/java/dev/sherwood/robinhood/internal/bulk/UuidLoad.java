package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.UuidTable;
import org.jspecify.annotations.Nullable;

/** Adds wide keys to a set. Positions count from one key of the caller's, and an extra is where a key comes first. */
final class UuidLoad extends Load {
    private final UuidTable set;
    private final long[] halves;
    private final int offset;
    private final int stride;
    private final boolean @Nullable [] results;

    /** Each key has so many of the halves, the last of which is its low one. */
    UuidLoad(UuidTable set, long[] halves, int offset, int stride, boolean @Nullable [] results) {
        super(set);
        this.set = set;
        this.halves = halves;
        this.stride = stride;
        this.offset = offset;
        this.results = results;
    }

    @Override
    long low(int position) {
        return halves[stride * (offset + position + 1) - 1];
    }

    @Override
    boolean holds(long hash, int position) {
        return set.contains(hash, low(position));
    }

    @Override
    boolean write(long hash, int position) {
        boolean added = set.add(hash, low(position));
        if (results != null) {
            results[offset + position] = added;
        }
        return added;
    }

    @Override
    boolean needsPositions() {
        return true;
    }

    /** A key has 16, but its mix has taken the scratch that four of those allow. */
    @Override
    int givenBytes() {
        return 12;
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
            run.recordFirsts(partition, from, to, results, offset);
        }
    }
}
