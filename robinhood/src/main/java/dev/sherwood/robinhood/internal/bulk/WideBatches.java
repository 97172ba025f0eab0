package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.UuidTable;
import dev.sherwood.robinhood.internal.table.WideTable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The operations of a {@link WideTable} over many keys. Wide keys come as pairs, high half first, and a range counts
 * keys. Each returns how many were true, and records which if it is given an array.
 */
public final class WideBatches {
    /** One key's operation. */
    public interface Operation {
        boolean apply(long hash, long low, int index);

        /** Comes before each group of keys. */
        default void prepare() {}
    }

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
                    return added + addEach(set, pairs, start, to, results);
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

    /** Adds the keys one by one, which needs no scratch. */
    public static int addEach(UuidTable set, long[] pairs, int from, int to, boolean @Nullable [] results) {
        return each(set, pairs, from, to, results, (hash, low, index) -> set.add(hash, low));
    }

    /** Applies an operation in array order, with the cache misses of each group of keys overlapped. */
    public static int each(
            WideTable table, long[] keys, int from, int to, boolean @Nullable [] results, Operation operation) {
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
            operation.prepare();
            batch.touch(Batch.FOR_WRITES);
            for (int i = 0; i < batch.size; i++) {
                boolean result = operation.apply(batch.hashes[i], wide ? keys[2 * (start + i) + 1] : 0, start + i);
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
