package dev.sherwood.robinhood.internal;

import java.util.Objects;

/**
 * An operation over many keys. For each group of keys it first touches their home slots, so that the cache misses
 * overlap; the operations then find their slots in cache.
 */
final class Batches {
    /** Large enough to keep the memory system busy, and small enough for the lines to stay in the nearest cache. */
    private static final int GROUP = 128;

    /** The work on one group, whose first key is at {@code start}. It returns something to be summed. */
    interface Group {
        int apply(long[] hashes, int size, int start);
    }

    private Batches() {}

    static int run(Table table, long[] keys, int from, int to, Group group) {
        Objects.checkFromToIndex(from, to, Objects.requireNonNull(keys, "keys").length);
        // The last element takes the sum of the touched slots, or the compiler would drop the loads.
        long[] hashes = new long[Math.min(GROUP, to - from) + 1];
        int count = 0;
        for (int start = from; start < to; ) {
            int size = Math.min(GROUP, to - start);
            for (int i = 0; i < size; i++) {
                hashes[i] = table.hash(keys[start + i]);
            }
            hashes[hashes.length - 1] = table.touch(hashes, size, table.layout.step());
            count += group.apply(hashes, size, start);
            start += size;
        }
        return count;
    }

    /** Refuses an array that goes with the keys, if it ends before their range does. */
    static void checkLength(String name, int length, int to) {
        if (length < to) {
            throw new IndexOutOfBoundsException(name + " has length " + length + ", but needs " + to);
        }
    }
}
