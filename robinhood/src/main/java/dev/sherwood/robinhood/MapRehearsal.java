package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.core.Owners;
import dev.sherwood.robinhood.internal.objects.ObjectTable;
import java.util.concurrent.ConcurrentMap;

/**
 * The {@link Rehearsal} of each map of objects. They run apart, since the compiler makes better code for their shared
 * table in a process that has used only one kind of leaf.
 */
final class MapRehearsal {
    /** Multiples of this have one hash code. */
    private static final long COLLIDING = 0x1_0000_0001L;
    /** Enough of them for a bucket to be ordered. */
    private static final int COLLISIONS = 10;

    private static volatile boolean hasObjects;
    private static volatile boolean hasLongs;

    private MapRehearsal() {}

    static void ofObjects() {
        if (!hasObjects) {
            Rehearsal.begin();
            RobinHoodMap<Long, Boolean> map = new RobinHoodMap<>(new ObjectTable<>(Rehearsal.room(), Rehearsal.SEED));
            rehearse(map);
            map.getOrCreate(1L, absent -> true);
            Owners.recognize(RobinHoodMap.class, owner -> owner.table);
            hasObjects = true;
        }
    }

    static void ofLongs() {
        if (!hasLongs) {
            Rehearsal.begin();
            RobinHoodLongMap<Boolean> map =
                    new RobinHoodLongMap<>(new StoredEntries<>(Rehearsal.room(), Rehearsal.SEED));
            rehearse(map.asMap());
            map.getOrCreate(1, absent -> true);
            Owners.recognize(RobinHoodLongMap.class, owner -> owner.table());
            hasLongs = true;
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
