package dev.sherwood.robinhood.internal.table;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.segment.Shelf;
import dev.sherwood.robinhood.internal.segment.Slot;
import org.jspecify.annotations.Nullable;

/** A word of a map of objects and its entry's value, as they were read under one stamp. */
@SuppressWarnings("ArrayRecordComponent") // Sites are never compared.
record Site(Table table, @Nullable Object[] shelf, int index, long hash, long slot, long stamp, Object value) {
    long[] segment() {
        return Shelf.segment(shelf);
    }

    int valueIndex() {
        return Shelf.valueIndex(table.layout(), Slot.entry(slot));
    }

    void compareValue(KCasWords.Entries entries) {
        entries.add(shelf, valueIndex(), value, value);
    }

    void release(int entry) {
        Shelf.release(table.layout(), shelf, entry);
    }
}
