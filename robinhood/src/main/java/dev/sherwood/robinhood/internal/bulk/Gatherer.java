package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.Membership;
import dev.sherwood.robinhood.internal.table.PairTable;
import dev.sherwood.robinhood.internal.table.Table;
import java.util.function.Consumer;

/** Collects entries that come one by one, and loads them in as few calls as the {@link Scratch} allows. */
public final class Gatherer {
    private static final long[] NONE = {};
    private static final int MOST_ROOM = 1 << 28;

    private final Table table;
    private final Scratch scratch;
    /** The entries that are expected after those in the arrays. */
    private long expected;

    private long[] keys = NONE;
    private long[] values = NONE;
    private int count;
    private long added;

    private Gatherer(Table table, Scratch scratch, long expected) {
        this.table = table;
        this.scratch = scratch;
        this.expected = expected;
    }

    /**
     * Loads a set, or a map of longs, with the entries that a source adds, which are about so many. It returns how many
     * of the keys were absent.
     */
    public static long load(Table table, long expected, Consumer<Gatherer> source) {
        try (Scratch scratch = new Scratch(table)) {
            Gatherer gatherer = new Gatherer(table, scratch, expected);
            source.accept(gatherer);
            return gatherer.added + gatherer.flush();
        }
    }

    private int flush() {
        return table instanceof PairTable map
                ? PairBatches.load(map, Call.PUT, keys, 0, count, values)
                : SetBatches.add((Membership) table, keys, 0, count, null);
    }

    public void add(long key, long value) {
        if (count == keys.length) {
            makeRoom();
        }
        if (values != NONE) {
            values[count] = value;
        }
        keys[count++] = key;
    }

    private void makeRoom() {
        added += flush();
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
        values = table instanceof PairTable ? new long[room] : NONE;
    }
}
