package dev.sherwood.robinhood.internal;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An operation over many keys. For each group of keys it first touches their home slots, in a loop with no branch
 * that depends on them, so that the cache misses overlap; the operations then find their slots in cache.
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
        int count = 0;
        for (int start = from; start < to; ) {
            int stop = start + Math.min(GROUP, to - start);
            touch(table, keys, start, stop);
            count += apply(table, keys, start, stop, results);
            start = stop;
        }
        return count;
    }

    private static void touch(Table table, long[] keys, int from, int to) {
        for (int i = from; i < to; i++) {
            long hash = table.hash(keys[i]);
            long[] segment = table.hint(hash);
            int home = Segment.home(segment, Slot.word(hash));
            Segment.touch(segment, home);
            Segment.touch(segment, home + Segment.WINDOW - 1);
        }
    }

    private int apply(Table table, long[] keys, int from, int to, boolean @Nullable [] results) {
        int count = 0;
        for (int i = from; i < to; i++) {
            long key = keys[i];
            boolean result = this == CONTAINS ? table.contains(key) : this == ADD ? table.add(key) : table.remove(key);
            if (results != null) {
                results[i] = result;
            }
            count += result ? 1 : 0;
        }
        return count;
    }
}
