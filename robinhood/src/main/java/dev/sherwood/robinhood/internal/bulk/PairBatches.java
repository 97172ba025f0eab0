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

    /** Makes PUTs, or REMOVEs with no values, in array order. It returns how many keys it added or removed. */
    public static int each(PairTable table, Call call, long[] keys, int from, int to, long @Nullable [] values) {
        Batch.checkLength("values", values == null ? to : values.length, to);
        int count = 0;
        for (Batch batch = new Batch(table, keys, from, to); batch.advance(); ) {
            batch.touch(Batch.FOR_WRITES);
            for (int i = 0; i < batch.size; i++) {
                count += (int) table.write(call, batch.hashes[i], 0, values == null ? 0 : values[batch.start + i]);
            }
        }
        return count;
    }

    /** Makes PUTs or ADDs in any order of keys, and returns how many were absent. With no operands, each is one. */
    public static int load(PairTable table, Call call, long[] keys, int from, int to, long @Nullable [] operands) {
        if (operands != null) {
            Batch.checkLength(call == Call.PUT ? "values" : "deltas", operands.length, to);
        }
        return Loader.load(new PairLoad(table, call, operands), keys, from, to);
    }
}
