package dev.sherwood.robinhood;

import static java.util.Objects.requireNonNull;

import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.scan.Cursor;
import dev.sherwood.robinhood.internal.scan.Scans;
import dev.sherwood.robinhood.internal.segment.InHash;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Condition;
import dev.sherwood.robinhood.internal.table.EntryTable;
import java.util.HashMap;
import java.util.Map;

/**
 * The table of a {@link RobinHoodLongMap}, which is stored as a {@link HashMap}.
 *
 * @param <C> always {@code Map<Long, V>}; Kryo takes a collection's first type argument for the type of its elements
 * @param <V> the type of the values
 */
@SuppressWarnings("UnusedTypeParameter") // Kryo reads it.
final class StoredEntries<C extends Map<Long, V>, V> extends EntryTable<V> implements Stored<Map<Long, V>> {
    /** For serializers. */
    StoredEntries() {
        this(Sizing.of(Layout.LONG_ENTRIES, 0));
    }

    StoredEntries(Sizing sizing) {
        super(sizing);
    }

    StoredEntries(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @Override
    public Map<Long, V> contents() {
        Map<Long, V> entries = new HashMap<>();
        for (Cursor entry = new Cursor(this); entry.advance(); ) {
            entries.put(entry.longKey(), Scans.<V>valueAt(entry));
        }
        return entries;
    }

    @Override
    public void load(Map<Long, V> entries) {
        entries.forEach(
                (key, value) -> write(hash(key), InHash.KEY, Condition.ALWAYS, null, requireNonNull(value, "value")));
    }
}
