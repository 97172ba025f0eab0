package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.table.Table;
import java.util.Objects;

/**
 * The keys of one bulk call, hashed a group at a time. Work on a group goes in passes: short loops that never branch on
 * what they read, so that many cache misses overlap.
 */
final class Batch {
    /** Large enough to keep the memory system busy, and small enough for the lines to stay in the nearest cache. */
    private static final int GROUP = 128;
    /** The words from a home that hold nearly every probe and shift. */
    private static final int TOUCHED = 4;

    private final Table table;
    private final long[] keys;
    private final int to;

    /** The group's hashes. One more element takes the sum of the touched slots, or the compiler would drop the loads. */
    final long[] hashes;
    /** The index of the group's first key. */
    int start;

    int size;

    Batch(Table table, long[] keys, int from, int to) {
        Objects.checkFromToIndex(from, to, Objects.requireNonNull(keys, "keys").length);
        this.table = table;
        this.keys = keys;
        this.to = to;
        start = from;
        hashes = new long[Math.min(GROUP, to - from) + 1];
    }

    /** Refuses an array that goes with the keys, if it ends before their range does. */
    static void checkLength(String name, int length, int to) {
        if (length < to) {
            throw new IndexOutOfBoundsException(name + " has length " + length + ", but needs " + to);
        }
    }

    /** Hashes the next group, and returns whether there is one. */
    boolean advance() {
        start += size;
        size = Math.min(GROUP, to - start);
        for (int i = 0; i < size; i++) {
            hashes[i] = table.hash(keys[start + i]);
        }
        return size > 0;
    }

    /** Brings the group's home slots into cache. The reads race, which is harmless as their sum means nothing. */
    void touch(Layout layout) {
        long sum = 0;
        for (int i = 0; i < size; i++) {
            long[] segment = table.hint(hashes[i]);
            int home = table.home(layout, segment, layout.word(hashes[i]));
            sum += segment[home] + segment[Math.min(home + TOUCHED, segment.length) - 1];
        }
        hashes[hashes.length - 1] = sum;
    }
}
