package dev.sherwood.robinhood.internal.bulk;

import static dev.sherwood.robinhood.internal.segment.Layout.PAIRS;

import dev.sherwood.robinhood.internal.table.PairTable;
import dev.sherwood.robinhood.internal.table.PairTable.Write;

/** The operations of a map of longs over many keys. */
public final class PairBatches {
    private PairBatches() {}

    public static void get(PairTable table, long[] keys, int from, int to, long[] values, long fallback) {
        Batch.checkLength("values", values.length, to);
        for (Batch batch = new Batch(table, keys, from, to); batch.advance(); ) {
            batch.touch(PAIRS, Batch.FOR_WRITES);
            for (int i = 0; i < batch.size; i++) {
                values[batch.start + i] = table.getOrDefault(batch.hashes[i], fallback);
            }
        }
    }

    /** Returns how many of the keys were absent. */
    public static int put(PairTable table, long[] keys, int from, int to, long[] values) {
        Batch.checkLength("values", values.length, to);
        int added = 0;
        for (Batch batch = new Batch(table, keys, from, to); batch.advance(); ) {
            batch.touch(PAIRS, Batch.FOR_WRITES);
            for (int i = 0; i < batch.size; i++) {
                added += (int) table.write(Write.PUT, batch.hashes[i], 0, values[batch.start + i]);
            }
        }
        return added;
    }

    /** Makes one write on many keys, and sums the results. */
    public static int write(PairTable table, Write write, long[] keys, int from, int to, long operand) {
        int sum = 0;
        for (Batch batch = new Batch(table, keys, from, to); batch.advance(); ) {
            batch.touch(PAIRS, Batch.FOR_WRITES);
            for (int i = 0; i < batch.size; i++) {
                sum += (int) table.write(write, batch.hashes[i], 0, operand);
            }
        }
        return sum;
    }
}
