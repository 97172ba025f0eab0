package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.segment.InHash;
import dev.sherwood.robinhood.internal.table.Condition;
import dev.sherwood.robinhood.internal.table.EntryTable;
import org.jspecify.annotations.Nullable;

/** The operations of a map of {@code long} keys to objects over many keys, in array order. */
public final class EntryBatches {
    private EntryBatches() {}

    /** Returns how many of the keys were present. */
    public static <V> int get(EntryTable<V> table, long[] keys, int from, int to, @Nullable V[] values) {
        Batch.checkLength("values", values.length, to);
        int found = 0;
        for (Batch batch = new Batch(table, keys, from, to); batch.advance(); ) {
            batch.touchEntries(table);
            for (int i = 0; i < batch.size; i++) {
                V value = table.find(batch.hashes[i]);
                values[batch.start + i] = value;
                found += value == null ? 0 : 1;
            }
        }
        return found;
    }

    /** Returns how many of the keys were absent. */
    public static <V> int put(EntryTable<V> table, long[] keys, int from, int to, V[] values) {
        Batch.checkLength("values", values.length, to);
        Batch batch = new Batch(table, keys, from, to);
        for (int index = from; index < to; index++) {
            if (values[index] == null) {
                throw new NullPointerException("values[" + index + "] is null");
            }
        }
        int added = 0;
        while (batch.advance()) {
            batch.touchEntries(table);
            for (int i = 0; i < batch.size; i++) {
                added += table.write(batch.hashes[i], InHash.KEY, Condition.ALWAYS, null, values[batch.start + i])
                                == null
                        ? 1
                        : 0;
            }
        }
        return added;
    }
}
