package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.UuidTable;
import dev.sherwood.robinhood.internal.table.WideTable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The operations of a {@link WideTable} over many keys. Wide keys come as pairs, high half first, and a range counts
 * keys. Each returns how many were true, and records which if it is given an array.
 */
public final class WideBatches {
    private WideBatches() {}

    /** The number of keys in an array of pairs. */
    public static int keysIn(long[] pairs) {
        if (Objects.requireNonNull(pairs, "pairs").length % 2 != 0) {
            throw new IllegalArgumentException("a key is two longs, but the array has length " + pairs.length);
        }
        return pairs.length / 2;
    }

    /** Adds the keys, by merges where that pays. */
    public static int add(UuidTable set, long[] pairs, int from, int to, boolean @Nullable [] results) {
        check(set, pairs, from, to, results);
        int added = 0;
        try (Scratch scratch = new Scratch(set)) {
            for (int start = from, count; start < to; start += count) {
                count = scratch.borrowForCopy(to - start);
                long[] mixed = tryAllocate(count);
                if (mixed == null) {
                    return added + each(set, Call.PUT_IF_ABSENT, pairs, start, to, null, results);
                }
                mix(set, pairs, start, count, mixed);
                added += Loader.load(new UuidLoad(set, pairs, start, results), mixed, 0, count);
            }
        }
        return added;
    }

    private static long @Nullable [] tryAllocate(int length) {
        try {
            return new long[length];
        } catch (OutOfMemoryError e) {
            return null;
        }
    }

    /** Makes a call on each key in order, with a group's cache misses overlapped. With no operands, each is zero. */
    public static int each(
            WideTable table,
            Call call,
            long[] keys,
            int from,
            int to,
            long @Nullable [] operands,
            boolean @Nullable [] results) {
        check(table, keys, from, to, results);
        boolean wide = table.layout().isWide();
        long[] group = wide ? new long[Math.min(Batch.GROUP, to - from)] : keys;
        Batch batch = wide ? new Batch(table, group, 0, group.length) : new Batch(table, keys, from, to);
        int count = 0;
        for (int start = from; start < to; start += batch.size) {
            if (wide) {
                int size = Math.min(group.length, to - start);
                mix(table, keys, start, size, group);
                batch.aim(0, size);
            }
            batch.advance();
            table.prepare(call);
            batch.touch(Batch.FOR_WRITES);
            for (int i = 0; i < batch.size; i++) {
                long low = wide ? keys[2 * (start + i) + 1] : 0;
                boolean result = table.apply(call, batch.hashes[i], low, operands == null ? 0 : operands[start + i]);
                count += SetBatches.record(result, results, start + i);
            }
        }
        return count;
    }

    private static void check(WideTable table, long[] keys, int from, int to, boolean @Nullable [] results) {
        int length = table.layout().isWide() ? keysIn(keys) : Objects.requireNonNull(keys, "keys").length;
        SetBatches.checkLength(results, to);
        Objects.checkFromToIndex(from, to, length);
    }

    private static void mix(WideTable table, long[] pairs, int from, int count, long[] mixed) {
        for (int i = 0; i < count; i++) {
            mixed[i] = table.mix(pairs[2 * (from + i)], pairs[2 * (from + i) + 1]);
        }
    }
}
