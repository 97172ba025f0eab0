package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.PairTable;
import org.jspecify.annotations.Nullable;

/** The operations of a map of longs over many keys. */
public final class PairBatches {
    private PairBatches() {}

    public static void get(PairTable table, long[] keys, int from, int to, long[] values, long fallback) {
        Batch.checkLength("values", values.length, to);
        for (Batch batch = new Batch(table, keys, from, to); batch.advance(); ) {
            batch.touch(Batch.FOR_WRITES);
            for (int i = 0; i < batch.size; i++) {
                values[batch.start + i] = table.getOrDefault(batch.hashes[i], fallback);
            }
        }
    }

    /** Writes in array order, and returns how many of the keys were absent. */
    public static int put(PairTable table, long[] keys, int from, int to, long[] values) {
        Batch.checkLength("values", values.length, to);
        int added = 0;
        for (Batch batch = new Batch(table, keys, from, to); batch.advance(); ) {
            batch.touch(Batch.FOR_WRITES);
            for (int i = 0; i < batch.size; i++) {
                added += (int) table.write(Call.PUT, batch.hashes[i], 0, values[batch.start + i]);
            }
        }
        return added;
    }

    /** Writes in any order of keys, and returns how many were absent. */
    public static int load(PairTable table, long[] keys, int from, int to, long[] values) {
        Batch.checkLength("values", values.length, to);
        return Loader.load(new PairLoad(table, Call.PUT, values), keys, from, to);
    }

    /** Adds to the values in any order of keys, and returns how many were absent. With no deltas, each is one. */
    public static int add(PairTable table, long[] keys, int from, int to, long @Nullable [] deltas) {
        if (deltas != null) {
            Batch.checkLength("deltas", deltas.length, to);
        }
        return Loader.load(new PairLoad(table, Call.ADD, deltas), keys, from, to);
    }

    /** Returns how many of the keys were present. */
    public static int remove(PairTable table, long[] keys, int from, int to) {
        int removed = 0;
        for (Batch batch = new Batch(table, keys, from, to); batch.advance(); ) {
            batch.touch(Batch.FOR_WRITES);
            for (int i = 0; i < batch.size; i++) {
                removed += (int) table.write(Call.REMOVE, batch.hashes[i], 0, 0);
            }
        }
        return removed;
    }
}
