package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.UuidTable;
import org.jspecify.annotations.Nullable;

/** Adds wide keys to a set. Positions count from one key of the caller's. */
final class UuidLoad extends SetLoad {
    private final UuidTable set;
    private final long[] halves;

    /** Each key has two of the halves, high and then low. */
    UuidLoad(UuidTable set, long[] halves, int offset, boolean @Nullable [] results) {
        // A key has 16 bytes, but its mix has taken the scratch that four of those allow.
        super(set, results, offset, 12);
        this.set = set;
        this.halves = halves;
    }

    @Override
    long low(int position) {
        return halves[2 * (offset + position) + 1];
    }

    @Override
    boolean holds(long hash, int position) {
        return set.contains(hash, low(position));
    }

    @Override
    boolean add(long hash, int position) {
        return set.add(hash, low(position));
    }
}
