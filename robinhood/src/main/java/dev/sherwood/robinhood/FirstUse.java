package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.internal.Rehearsal.FEW;
import static dev.sherwood.robinhood.internal.Rehearsal.KEYS;
import static dev.sherwood.robinhood.internal.Rehearsal.SEED;
import static dev.sherwood.robinhood.internal.table.KeyTable.KEYS;
import static dev.sherwood.robinhood.internal.table.PairTable.PAIRS;
import static dev.sherwood.robinhood.internal.table.TimedTable.TIMED_KEYS;
import static dev.sherwood.robinhood.internal.table.TimedTable.TIMED_UUIDS;
import static dev.sherwood.robinhood.internal.table.UuidTable.UUIDS;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.bulk.WideBatches;
import dev.sherwood.robinhood.internal.core.Owners;
import dev.sherwood.robinhood.internal.objects.ObjectTable;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.table.SteadyClock;
import dev.sherwood.robinhood.internal.table.TimedTable;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.UUID;
import java.util.concurrent.ConcurrentMap;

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
    private static volatile boolean mapsOfObjects;
    private static volatile boolean uuidSet;
    private static volatile boolean expiringSets;

    private FirstUse() {}

    static void ofSet() {
        if (!set) {
            Rehearsal.begin();
            Rehearsal.ofSet(new StoredKeys(Rehearsal.sizing(KEYS), SEED));
            Owners.recognize(RobinHoodLongSet.class, RobinHoodLongSet::table);
            set = true;
        }
    }

    static void ofLongLongMap() {
        if (!longLongMap) {
            Rehearsal.begin();
            rehearse(new RobinHoodLongLongMap(new StoredPairs(Rehearsal.sizing(PAIRS), SEED)));
            Owners.recognize(RobinHoodLongLongMap.class, RobinHoodLongLongMap::table);
            longLongMap = true;
        }
    }

    static void ofMapsOfObjects() {
        if (!mapsOfObjects) {
            Rehearsal.begin();
            RobinHoodMap<Long, Boolean> objects = new RobinHoodMap<>(new ObjectTable<>(Rehearsal.room(), SEED));
            rehearse(objects);
            objects.getOrCreate(1L, absent -> true);
            RobinHoodLongMap<Boolean> longs = new RobinHoodLongMap<>(new StoredEntries<>(Rehearsal.room(), SEED));
            rehearse(longs.asMap());
            longs.getOrCreate(1, absent -> true);
            Owners.recognize(RobinHoodMap.class, map -> map.table);
            Owners.recognize(RobinHoodLongMap.class, map -> map.table());
            mapsOfObjects = true;
        }
    }

    static void ofUuidSet() {
        if (!uuidSet) {
            Rehearsal.begin();
            rehearse(new StoredUuids(Rehearsal.sizing(UUIDS), SEED));
            uuidSet = true;
        }
    }

    static void ofExpiringSets() {
        if (!expiringSets) {
            Rehearsal.begin();
            Hand clock = new Hand();
            Duration window = StoredDeadlines.ANY_WINDOW;
            rehearse(new StoredDeadlines.OfLongs(Rehearsal.sizing(TIMED_KEYS), SEED, window, clock), clock);
            rehearse(new StoredDeadlines.OfUuids(Rehearsal.sizing(TIMED_UUIDS), SEED, window, clock), clock);
            expiringSets = true;
        }
    }

    /** A clock that a rehearsal moves. */
    private static final class Hand implements InstantSource {
        /** It also has the system's clocks initialized, which a later failure could leave broken for good. */
        private long millis = Math.max(InstantSource.system().millis(), new SteadyClock().millis());

        @Override
        public Instant instant() {
            return Instant.ofEpochMilli(millis);
        }
    }

    private static void rehearse(StoredUuids table) {
        RobinHoodUuidSet set = new RobinHoodUuidSet(table);
        long[] pairs = Rehearsal.keys();
        for (long key = 0; key < KEYS; key++) {
            set.add(new UUID(key, key));
        }
        set.removeIf((high, low) -> high > FEW);
        WideBatches.addEach(table, pairs, 0, FEW, null);
        set.addAll(pairs, new boolean[KEYS]);
        set.countPresent(pairs);
        set.removeAll(pairs);
        set.asSet().clear();
    }

    private static void rehearse(StoredDeadlines table, Hand clock) {
        Layout layout = table.layout();
        long[] keys = Rehearsal.keys();
        for (TimedTable.Call call : TimedTable.Call.values()) {
            table.addEach(keys, 0, KEYS / 2, new boolean[KEYS]);
            for (long key = 0; key < KEYS; key++) {
                table.prepareWrite();
                table.apply(layout, TimedTable.Call.ADD, table.hash(key), 0);
                table.apply(layout, call, table.hash(key), 0);
            }
            clock.millis++;
        }
        table.apply(layout, TimedTable.Call.ADD, table.hash(0), 0);
        table.purge();
        table.removeEveryKey();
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

    private static void rehearse(ConcurrentMap<Long, Boolean> map) {
        // The JVM makes a class for a method handle at its 128th call, and each call on a new map makes one.
        for (long key = 0; key < KEYS; key++) {
            map.remove(key);
        }
        for (long key = 0; key < KEYS; key++) {
            map.computeIfAbsent(key < COLLISIONS ? key * COLLIDING : key, absent -> true);
        }
        map.replaceAll((key, old) -> false);
        map.compute(0L, (key, old) -> true);
        map.merge(0L, true, (old, value) -> value);
        map.remove(KEYS - 1L, false);
        map.keySet().removeIf(key -> key > FEW);
        map.clear();
    }
}
