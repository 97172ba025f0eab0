package dev.sherwood.robinhood.internal.scan;

import dev.sherwood.robinhood.internal.table.EntryTable;
import dev.sherwood.robinhood.internal.table.Table;
import java.util.PrimitiveIterator;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;

/** What the collections make of a {@link Cursor}. */
public final class Scans {
    private Scans() {}

    /** The {@code long} keys, with the means to remove one. */
    public static PrimitiveIterator.OfLong iterator(Table table, LongPredicate remover) {
        return new KeyIterator(new Cursor(table), remover);
    }

    /** The {@code long} keys. */
    public static LongStream keys(Table table) {
        return StreamSupport.longStream(new ScanSpliterator.OfKeys(table), false);
    }

    /** The value of an entry in a table of objects, which lets in nothing but a {@code V}. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    public static <V> V valueAt(Cursor entry) {
        return (V) entry.value();
    }

    /** Removes each key by the hash that it was stored under, in case its hash code has changed since. */
    public static void clear(EntryTable<?> table) {
        for (Cursor entry = new Cursor(table); entry.advance(); ) {
            table.exchange(entry.hash(), table.hasLongKeys() ? null : entry.key(), EntryTable.ANYTHING, null);
        }
    }
}
