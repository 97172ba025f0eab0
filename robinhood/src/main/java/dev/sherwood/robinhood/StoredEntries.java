package dev.sherwood.robinhood;

import static java.util.Objects.requireNonNull;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.core.InHash;
import dev.sherwood.robinhood.internal.core.Owners;
import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.objects.Condition;
import dev.sherwood.robinhood.internal.objects.EntryCursor;
import dev.sherwood.robinhood.internal.objects.LongTable;
import dev.sherwood.robinhood.internal.objects.ObjectTable;
import dev.sherwood.robinhood.internal.objects.Room;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;

/**
 * The table of a {@link RobinHoodLongMap}, which is stored as a {@link HashMap}.
 *
 * @param <C> always {@code Map<Long, V>}; Kryo takes a collection's first type argument for the type of its elements
 * @param <V> the type of the values
 */
@SuppressWarnings("UnusedTypeParameter") // Kryo reads it.
final class StoredEntries<C extends Map<Long, V>, V> extends LongTable<V> implements Stored<Map<Long, V>> {
    /** Multiples of this have one hash code. */
    private static final long COLLIDING = 0x1_0000_0001L;
    /** Enough of them for a bucket to be ordered. */
    private static final int COLLISIONS = 10;

    private static volatile boolean isRehearsed;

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

    /** Runs the {@link Rehearsal} of both maps of objects, unless that is done. */
    static void rehearse() {
        if (!isRehearsed) {
            Rehearsal.begin();
            RobinHoodMap<Long, Boolean> objects = new RobinHoodMap<>(new ObjectTable<>(Rehearsal.room(), Rehearsal.SEED));
            rehearse(objects);
            objects.getOrCreate(1L, absent -> true);
            RobinHoodLongMap<Boolean> longs = new RobinHoodLongMap<>(new StoredEntries<>(Rehearsal.room(), Rehearsal.SEED));
            rehearse(longs.asMap());
            longs.getOrCreate(1, absent -> true);
            Owners.recognize(RobinHoodMap.class, map -> map.table);
            Owners.recognize(RobinHoodLongMap.class, map -> map.table());
            isRehearsed = true;
        }
    }

    private static void rehearse(ConcurrentMap<Long, Boolean> map) {
        // The JVM makes a class for a method handle at its 128th call, and each call on a new map makes one.
        for (long key = 0; key < Rehearsal.KEYS; key++) {
            map.remove(key);
        }
        for (long key = 0; key < Rehearsal.KEYS; key++) {
            map.computeIfAbsent(key < COLLISIONS ? key * COLLIDING : key, absent -> true);
        }
        map.replaceAll((key, old) -> false);
        map.compute(0L, (key, old) -> true);
        map.merge(0L, true, (old, value) -> value);
        map.remove(Rehearsal.KEYS - 1L, false);
        map.keySet().removeIf(key -> key > Rehearsal.FEW);
        map.clear();
    }
}
