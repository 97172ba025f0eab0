package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.format.Frames;
import dev.sherwood.robinhood.internal.table.PairTable;
import dev.sherwood.robinhood.internal.table.PairTable.Write;
import dev.sherwood.robinhood.internal.table.UuidTable;
import java.util.Arrays;

/** Collects entries that come one by one, and loads them in as few calls as the {@link Scratch} allows. */
public final class Gatherer implements Frames.Sink {
    private static final long[] NONE = {};
    private static final int FIRST_ROOM = 16;
    private static final int MOST_ROOM = 1 << 28;

    /** Loads the first entries of the arrays, and returns how many of the keys were absent. */
    private interface Target {
        int load(long[] keys, long[] values, int count);
    }

    /** A set's {@code addAll} of a range. */
    public interface KeyTarget {
        int addAll(long[] keys, int from, int to);
    }

    private final Target target;
    private final boolean hasValues;
    private long[] keys = NONE;
    private long[] values = NONE;
    private int count;
    private long added;

    private Gatherer(Target target, boolean hasValues) {
        this.target = target;
        this.hasValues = hasValues;
    }

    public static Gatherer ofKeys(KeyTarget set) {
        return new Gatherer((keys, values, count) -> set.addAll(keys, 0, count), false);
    }

    /** It puts each value. */
    public static Gatherer ofPairs(PairTable table) {
        return new Gatherer(
                (keys, values, count) -> Loader.load(new PairLoad(table, Write.PUT, values), keys, 0, count), true);
    }

    /** It takes the high half of each key, and then its low half. */
    public static Gatherer ofUuids(UuidTable set) {
        return new Gatherer(
                (highs, lows, count) -> {
                    for (int i = 0; i < count; i++) {
                        highs[i] = set.mix(highs[i], lows[i]);
                    }
                    return Loader.load(new UuidLoad(set, lows, 0, 1, null), highs, 0, count);
                },
                true);
    }

    /** Makes room at the start for about so many entries. */
    public Gatherer expecting(long entries) {
        tryResize(roomFor(entries));
        return this;
    }

    @Override
    public void add(long key, long value) {
        if (count == keys.length) {
            makeRoom();
        }
        if (hasValues) {
            values[count] = value;
        }
        keys[count++] = key;
    }

    private static int roomFor(long entries) {
        return Scratch.keysOf((int) Math.max(FIRST_ROOM, Math.min(entries, MOST_ROOM)));
    }

    /** The arrays double while the heap has room, and then shrink as the table takes it. */
    private void makeRoom() {
        int room = roomFor(2L * count);
        if (room - count > count / 2 && tryResize(room)) {
            return;
        }
        finish();
        int length = keys.length;
        if (roomFor(length) != length) {
            keys = NONE;
            values = NONE;
            if (!tryResize(roomFor(length))) {
                resize(FIRST_ROOM);
            }
        }
    }

    private boolean tryResize(int room) {
        try {
            resize(room);
            return true;
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    private void resize(int room) {
        long[] otherKeys = Arrays.copyOf(keys, room);
        values = hasValues ? Arrays.copyOf(values, room) : values;
        keys = otherKeys;
    }

    @Override
    public long finish() {
        added += target.load(keys, values, count);
        count = 0;
        return added;
    }
}
