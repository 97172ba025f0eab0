package dev.sherwood.robinhood.internal;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An operation over many keys. For each group of keys it first touches their home slots, so that the cache misses
 * overlap; the operations then find their slots in cache.
 */
public enum Bulk {
    ADD,
    REMOVE,
    CONTAINS;

    /** Large enough to keep the memory system busy, and small enough for the lines to stay in the nearest cache. */
    private static final int GROUP = 128;

    /** Returns how many of the operations returned true. */
    public int run(Table table, long[] keys, int from, int to, boolean @Nullable [] results) {
        Objects.checkFromToIndex(from, to, Objects.requireNonNull(keys, "keys").length);
        if (results != null && results.length < to) {
            throw new IndexOutOfBoundsException("results has length " + results.length + ", but needs " + to);
        }
        // The last element takes the sum of the touched slots, or the compiler would drop the loads.
        long[] hashes = new long[Math.min(GROUP, to - from) + 1];
        int count = 0;
        for (int start = from; start < to; ) {
            int size = Math.min(GROUP, to - start);
            for (int i = 0; i < size; i++) {
                hashes[i] = table.hash(keys[start + i]);
            }
            hashes[hashes.length - 1] = table.touch(hashes, size);
            count += apply(table, hashes, size, results, start);
            start += size;
        }
        return count;
    }

    private int apply(Table table, long[] hashes, int size, boolean @Nullable [] results, int start) {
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

    private boolean apply(Table table, long hash) {
        if (this == CONTAINS) {
            return table.containsHash(hash);
        }
        return this == ADD ? table.addHash(hash) : table.removeHash(hash);
    }
}
