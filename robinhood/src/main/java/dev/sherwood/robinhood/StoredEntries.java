package dev.sherwood.robinhood;

import static java.util.Objects.requireNonNull;

import dev.sherwood.robinhood.internal.core.InHash;
import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.objects.Condition;
import dev.sherwood.robinhood.internal.objects.EntryCursor;
import dev.sherwood.robinhood.internal.objects.LongTable;
import dev.sherwood.robinhood.internal.objects.Room;
import java.util.HashMap;
import java.util.Map;

/**
 * The table of a {@link RobinHoodLongMap}, which is stored as a {@link HashMap}.
 *
 * @param <C> always {@code Map<Long, V>}; Kryo takes a collection's first type argument for the type of its elements
 * @param <V> the type of the values
 */
@SuppressWarnings("UnusedTypeParameter") // Kryo reads it.
final class StoredEntries<C extends Map<Long, V>, V> extends LongTable<V> implements Stored<Map<Long, V>> {
    static final int KIND = 3;

    /** For serializers. */
    StoredEntries() {
        this(Room.of(0), randomSeed());
    }

    StoredEntries(Room room, long seed) {
        super(room, seed);
    }

    @Override
    @SuppressWarnings("unchecked") // Only a V is ever put.
    public Map<Long, V> contents() {
        Map<Long, V> entries = new HashMap<>();
        EntryCursor.forEach(this, (key, unused, value) -> entries.put(key, (V) value));
        return entries;
    }

    @Override
    public void load(Map<Long, V> entries) {
        entries.forEach((key, value) -> write(key, InHash.KEY, Condition.ALWAYS, null, requireNonNull(value, "value")));
    }
}
