package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.internal.Rehearsal.FEW;
import static dev.sherwood.robinhood.internal.Rehearsal.KEYS;
import static dev.sherwood.robinhood.internal.Rehearsal.SEED;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.bulk.Router;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.table.EntryTable;

/**
 * Runs the {@link Rehearsal} of each class once, before its first public constructor does anything else. This class has
 * no initializer, so a rehearsal that fails is tried again by the next constructor.
 */
final class FirstUse {
    /** Multiples of this have one hash code. */
    private static final long COLLIDING = 0x1_0000_0001L;
    /** Enough of them for a bucket to be ordered. */
    private static final int COLLISIONS = 10;

    private static volatile boolean set;
    private static volatile boolean longLongMap;
    private static volatile boolean longMap;
    private static volatile boolean objectMap;

    private FirstUse() {}

    static void ofSet() {
        if (!set) {
            Rehearsal.begin();
            Rehearsal.ofSet(new StoredKeys(Rehearsal.sizing(Layout.KEYS), SEED));
            Router.recognize(RobinHoodLongSet.class, each -> each.members().table());
            set = true;
        }
    }

    static void ofLongLongMap() {
        if (!longLongMap) {
            Rehearsal.begin();
            rehearse(new RobinHoodLongLongMap(new StoredPairs(Rehearsal.sizing(Layout.PAIRS), SEED)));
            Router.recognize(RobinHoodLongLongMap.class, RobinHoodLongLongMap::table);
            longLongMap = true;
        }
    }

    static void ofLongMap() {
        if (!longMap) {
            // Its buckets are those of the map of objects.
            ofObjectMap();
            Rehearsal.begin();
            rehearse(new RobinHoodLongMap<>(new StoredEntries<>(Rehearsal.sizing(Layout.LONG_ENTRIES), SEED)));
            longMap = true;
        }
    }

    static void ofObjectMap() {
        if (!objectMap) {
            Rehearsal.begin();
            rehearse(new RobinHoodMap<>(new EntryTable<>(Rehearsal.sizing(Layout.OBJECT_ENTRIES), SEED)));
            objectMap = true;
        }
    }

    private static void rehearse(RobinHoodLongLongMap map) {
        for (long key = 0; key < KEYS; key++) {
            map.put(key, key);
        }
        long[] one = {1};
        map.compareAndSetAll(one, map.snapshot(one, 0), one);
        map.putAll(one, one);
        map.incrementAll(one);
        map.getAndPut(1, Long.MIN_VALUE);
        map.merge(1, 1, Long::sum);
        map.removeAll(one);
        map.removeIf((key, value) -> key > FEW);
        map.incrementAll(Rehearsal.keys());
        map.clear();
    }

    private static void rehearse(RobinHoodLongMap<Boolean> map) {
        for (long key = 0; key < KEYS; key++) {
            map.computeIfAbsent(key, absent -> true);
        }
        map.replaceAll((key, old) -> false);
        map.compute(1, (key, old) -> true);
        map.remove(1);
        map.removeIf((key, value) -> key > FEW);
        map.clear();
    }

    private static void rehearse(RobinHoodMap<Long, Boolean> map) {
        for (long key = 0; key < KEYS; key++) {
            map.computeIfAbsent(key < COLLISIONS ? key * COLLIDING : key, absent -> true);
        }
        map.replaceAll((key, old) -> false);
        map.compute(0L, (key, old) -> true);
        map.merge(0L, true, (old, value) -> value);
        map.remove(KEYS - 1L, false);
        map.getOrCreate(-1L, absent -> true);
        map.keySet().removeIf(key -> key > FEW);
        map.clear();
    }
}
