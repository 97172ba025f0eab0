package dev.sherwood.robinhood.internal;

import org.jspecify.annotations.Nullable;

/** A set's operations over many keys. */
public enum Bulk {
    ADD,
    REMOVE,
    CONTAINS;

    /** Returns how many of the operations returned true. */
    public <T extends Table & Membership> int run(
            T table, long[] keys, int from, int to, boolean @Nullable [] results) {
        if (results != null) {
            Batches.checkLength("results", results.length, to);
        }
        return Batches.run(table, keys, from, to, (hashes, size, start) -> apply(table, hashes, size, results, start));
    }

    private int apply(Membership table, long[] hashes, int size, boolean @Nullable [] results, int start) {
        int count = 0;
        for (int i = 0; i < size; i++) {
            boolean result = apply(table, hashes[i]);
            if (results != null) {
                results[start + i] = result;
            }
            count += result ? 1 : 0;
        }
        return count;
    }

    private boolean apply(Membership table, long hash) {
        if (this == CONTAINS) {
            return table.containsHash(hash);
        }
        return this == ADD ? table.addHash(hash) : table.removeHash(hash);
    }
}
