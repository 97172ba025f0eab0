package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.PairTable;
import java.util.function.Consumer;

/** Collects entries that come one by one, and loads them in as few calls as the {@link Scratch} allows. */
public final class Gatherer {
    private static final long[] NONE = {};
    private static final int MOST_ROOM = 1 << 28;

    /** Loads the first entries of the arrays, and returns how many of the keys were absent. */
    public interface Target {
        int load(long[] keys, long[] values, int count);
    }

    private final Target target;
    private final boolean hasValues;
    private final Scratch scratch;
    /** The entries that are expected after those in the arrays. */
    private long expected;

    private long[] keys = NONE;
    private long[] values = NONE;
    private int count;
    private long added;

    private Gatherer(Target target, boolean hasValues, Scratch scratch, long expected) {
        this.target = target;
        this.hasValues = hasValues;
        this.scratch = scratch;
        this.expected = expected;
    }

    /** Loads a set with the keys that a source adds, which are about so many. It returns how many were absent. */
    public static long addAll(Router set, Target target, long expected, Consumer<Gatherer> source) {
        return new Gatherer(target, false, set.scratch(), expected).run(source);
    }

    /** The same for a map, in which it puts each value. */
    public static long putAll(PairTable map, long expected, Consumer<Gatherer> source) {
        Target target = (keys, values, count) -> PairBatches.load(map, keys, 0, count, values);
        return new Gatherer(target, true, new Scratch(map), expected).run(source);
    }

    private long run(Consumer<Gatherer> source) {
        try (scratch) {
            source.accept(this);
            return added + target.load(keys, values, count);
        }
    }

    public void add(long key, long value) {
        if (count == keys.length) {
            makeRoom();
        }
        if (hasValues) {
            values[count] = value;
        }
        keys[count++] = key;
    }

    private void makeRoom() {
        added += target.load(keys, values, count);
        count = 0;
        int room = scratch.borrowForCopy(expected > 0 ? (int) Math.min(expected, MOST_ROOM) : Scratch.ALWAYS);
        if (room != keys.length) {
            try {
                allocate(room);
            } catch (OutOfMemoryError e) {
                // Another thread has taken the room since, or it is not in one piece.
                allocate(Batch.GROUP);
            }
        }
        expected -= keys.length;
    }

    private void allocate(int room) {
        keys = NONE;
        values = NONE;
        keys = new long[room];
        values = hasValues ? new long[room] : NONE;
    }
}
