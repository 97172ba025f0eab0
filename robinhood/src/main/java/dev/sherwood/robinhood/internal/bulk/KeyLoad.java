package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.Membership;
import org.jspecify.annotations.Nullable;

/** Adds {@code long} keys to a set. */
final class KeyLoad extends SetLoad {
    private final Membership set;

    KeyLoad(Membership set, boolean @Nullable [] results) {
        super(set.table(), results, 0, results == null ? Long.BYTES : Long.BYTES + 1);
        this.set = set;
    }

    @Override
    boolean holds(long hash, int position) {
        return set.containsHash(hash);
    }

    @Override
    boolean add(long hash, int position) {
        return set.addHash(hash);
    }
}
