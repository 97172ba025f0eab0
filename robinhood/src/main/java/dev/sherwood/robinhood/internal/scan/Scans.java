package dev.sherwood.robinhood.internal.scan;

import dev.sherwood.robinhood.internal.core.Scan;
import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.objects.EntryCursor;
import dev.sherwood.robinhood.internal.objects.EntryTable;
import dev.sherwood.robinhood.internal.table.Table;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;

/** What the collections make of a {@link Scan}. */
public final class Scans {
    /** The longest array that every JVM allows. */
    private static final int LONGEST = Integer.MAX_VALUE - 8;

    private Scans() {}

    /** Starts a scan of either kind of table. */
    public static Scan of(Tree table) {
        return table instanceof EntryTable<?> entries ? new EntryCursor(entries) : new Cursor((Table) table);
    }

    /** The keys of a set. */
    public static long[] toArray(Table table) {
        KeyWalk walk = new KeyWalk(table);
        long[] keys = new long[checkedLength(table.count(), 1)];
        int count = walk.fill(keys, 0);
        while (walk.hasWord()) {
            keys = grown(keys, 1);
            count = walk.fill(keys, count);
        }
        return count == keys.length ? keys : Arrays.copyOf(keys, count);
    }

    /** The halves of each wide key, high first, or else each key and its value. */
    public static long[] toPairs(Table table) {
        boolean isWide = table.layout().isWide();
        long[] pairs = new long[checkedLength(table.count(), 2)];
        int end = 0;
        for (Cursor entry = new Cursor(table); entry.advance(); ) {
            pairs = end < pairs.length ? pairs : grown(pairs, 2);
            pairs[end++] = isWide ? entry.high() : entry.longKey();
            pairs[end++] = isWide ? entry.low() : entry.longValue();
        }
        return end == pairs.length ? pairs : Arrays.copyOf(pairs, end);
    }

    private static long[] grown(long[] full, int wordsEach) {
        long keys = full.length / wordsEach;
        long room = Math.max(keys + 1, Math.min(keys + keys / 4, LONGEST / wordsEach));
        return Arrays.copyOf(full, checkedLength(room, wordsEach));
    }

    private static int checkedLength(long keys, int wordsEach) {
        if (keys > LONGEST / wordsEach) {
            throw new IllegalArgumentException(keys + " keys are more than an array can hold");
        }
        return (int) keys * wordsEach;
    }

    /** The {@code long} keys, or else the values of a map of longs. */
    public static LongStream longs(Tree table, boolean ofKeys) {
        return StreamSupport.longStream(new ScanSpliterator.OfLongs(table, ofKeys), false);
    }

    /** Whether a scan finds an equal value. */
    public static boolean containsValue(Tree table, Object value) {
        Objects.requireNonNull(value, "value");
        for (Scan entry = of(table); entry.advance(); ) {
            if (value.equals(entry.value())) {
                return true;
            }
        }
        return false;
    }
}
