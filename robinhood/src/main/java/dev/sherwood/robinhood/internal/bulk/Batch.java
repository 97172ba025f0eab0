package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.table.Table;
import java.util.Objects;

/**
 * The keys of one bulk call, hashed a group at a time. Work on a group goes in passes: short loops that never branch on
 * what they read, so that many cache misses overlap.
 */
public final class Batch {
    /** Large enough to keep the memory system busy, and small enough for the lines to stay in the nearest cache. */
    static final int GROUP = 128;
    /** The words from a home that hold nearly every shift. */
    static final int FOR_WRITES = 4;
    /** Most lookups end in their home's cache line, and fetching the next would cost more than it saved. */
    static final int FOR_READS = 1;

    private final Table table;
    private final long[] keys;
    private final int[] homes;
    private boolean isHashed;
    private int to;

    /**
     * The group's hashes. One more element takes the sum of the touched slots, or the compiler would drop the loads.
     */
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
        homes = new int[hashes.length - 1];
    }

    /** A batch of keys that have been hashed already. */
    static Batch ofHashes(Table table, long[] hashes) {
        Batch batch = new Batch(table, hashes, 0, hashes.length);
        batch.isHashed = true;
        return batch;
    }

    /** Starts again, on a range within the first. */
    void aim(int from, int end) {
        start = from;
        size = 0;
        to = end;
    }

    /** Refuses a whole array that goes with the keys, unless it is as long. */
    public static void checkOneEach(int keys, int length, String name) {
        if (keys != length) {
            throw new IllegalArgumentException("there are " + keys + " keys, but " + length + " " + name);
        }
    }

    /** Refuses an array that goes with the keys, if it ends before their range does. */
    public static void checkLength(String name, int length, int to) {
        if (length < to) {
            throw new IndexOutOfBoundsException(name + " has length " + length + ", but needs " + to);
        }
    }

    /** Hashes the next group, and returns whether there is one. */
    boolean advance() {
        start += size;
        size = Math.min(GROUP, to - start);
        for (int i = 0; i < size; i++) {
            hashes[i] = isHashed ? keys[start + i] : table.hash(keys[start + i]);
        }
        return size > 0;
    }

    /** Brings so many words from each home into cache. The reads race, which is harmless as their sum means nothing. */
    void touch(int least) {
        Layout layout = table.layout();
        int words = layout.step() > 2 ? 2 * least : least;
        long[][] hints = table.racyHints();
        int mask = hints.length - 1;
        for (int i = 0; i < size; i++) {
            homes[i] = table.home(layout, hints[(int) hashes[i] & mask], layout.word(hashes[i]));
        }
        long sum = 0;
        for (int i = 0; i < size; i++) {
            // The hint may have changed since the pass before, to a shorter segment.
            long[] segment = hints[(int) hashes[i] & mask];
            if (homes[i] + words <= segment.length) {
                sum += segment[homes[i]] + segment[homes[i] + words - 1];
            }
        }
        hashes[hashes.length - 1] = sum;
    }
}
