package dev.sherwood.robinhood.internal.objects;

import org.jspecify.annotations.Nullable;

/**
 * One thread's replacement for a leaf: larger, smaller, or split in two, and with no slots for removed keys. Several
 * threads may rebuild one leaf. Each copies into arrays of its own, and the first to publish wins.
 */
final class Succession {
    /** The values of a larger leaf may not be in cache. */
    private static final int WARMED_FROM = 1024;

    private Succession() {}

    static void rebuild(EntryTable<?> table, Leaf old, long hash) {
        Room room = table.room;
        // If no key has been removed, a bound slot with no value is an add in flight. Counting those doubles the room
        // each time, so adds cannot force rebuild after rebuild with none of them succeeding.
        int capacity = room.capacityFor(old.hasRemovals ? old.countHeld() : old.countBound(), old.depth);
        if (old.isUnused()) {
            table.replace(old, hash, Census.start(room, old.another(capacity, old.depth), 0));
            return;
        }
        boolean splits = room.splits(capacity, old.depth);
        int depth = splits ? old.depth + 1 : old.depth;
        table.widenHints(depth);
        Frozen token = new Frozen(old.slots());
        for (int each = splits ? (capacity + 1) / 2 : capacity; table.currentLeaf(hash) == old; each *= 2) {
            // All this memory is taken before the leaf closes, so running out normally leaves it writable.
            Leaf low = old.another(each, depth);
            Leaf high = splits ? old.another(each, depth) : low;
            Object successor = splits ? new Object[] {low, high} : low;
            old.closing = true;
            if (copy(table, old, token, low, high)) {
                table.replace(old, hash, successor);
                return;
            }
        }
    }

    /** Freezes and copies every slot, and returns true, unless there are many more keys than were counted. */
    private static boolean copy(EntryTable<?> table, Leaf old, Frozen token, Leaf low, Leaf high) {
        int most = table.room.most(low.capacity);
        int splits = low == high ? 0 : 1;
        int lows = 0;
        int highs = 0;
        for (int from = 0, slots = old.slots(); from < slots; from += Long.SIZE) {
            long bound = old.boundAmong(from, Math.min(slots, from + Long.SIZE));
            if (slots > WARMED_FROM) {
                old.warm(from, bound);
            }
            for (; bound != 0; bound &= bound - 1) {
                int slot = from + Long.numberOfTrailingZeros(bound);
                Object held = Frozen.thaw(old.freeze(slot, token), slot);
                if (held == null) {
                    continue;
                }
                long name = old.nameAt(slot);
                long hash = table.hash(name);
                int side = (int) (hash >>> old.depth) & splits;
                lows += 1 - side;
                highs += side;
                if (Math.max(lows, highs) > most) {
                    return false;
                }
                Leaf heir = side == 0 ? low : high;
                int found = heir.seek(name, hash);
                heir.take(Math.max(found, ~found), name, held, old, slot);
            }
        }
        Census.start(table.room, high, highs);
        Census.start(table.room, low, lows);
        return true;
    }

    /**
     * Replaces a leaf with the unused one, and returns false if a rebuild has saved some of its keys. It needs no
     * memory. A key is removed by the CAS that freezes its slot, or by the one that publishes if a rebuild froze it.
     */
    static boolean clear(EntryTable<?> table, Leaf old, long hash) {
        old.hasRemovals = true;
        old.closing = true;
        int removed = 0;
        int frozen = 0;
        for (int slot = 0, slots = old.slots(); slot < slots; slot++) {
            Object held = old.boundAmong(slot, slot + 1) != 0 ? old.freeze(slot, Frozen.CLEARED) : null;
            if (held instanceof Frozen) {
                frozen += keysIn(Frozen.thaw(held, slot));
            } else {
                removed += keysIn(held);
            }
        }
        table.depart(removed);
        return table.publish(old, hash, old.unused(old.depth), -frozen) || frozen == 0;
    }

    private static int keysIn(@Nullable Object held) {
        return held instanceof Bucket bucket ? bucket.size() : held == null ? 0 : 1;
    }
}
