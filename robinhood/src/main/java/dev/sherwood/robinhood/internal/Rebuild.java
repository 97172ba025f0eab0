package dev.sherwood.robinhood.internal;

import dev.sherwood.kcas.KCasWords;

/**
 * One thread's replacement for a segment: larger, smaller, or split in two.
 *
 * <p>Several threads may rebuild the same segment. Each copies into arrays of its own, since in a shared one a late
 * copier would bring removed keys back, and the first to publish wins. The arrays are allocated when this object is
 * made, before the segment is frozen, so that running out of memory normally leaves it writable.
 */
public final class Rebuild {
    /** Keys are crowded if they lie this far from home on average; evenly spread ones lie under one slot away. */
    private static final int CROWDED_DISTANCE = 16;
    /** How far crowding may enlarge a segment. Keys that share a home stay crowded at any size. */
    private static final int CROWDED_GROWTH = 4;

    private final Table table;
    private final Sizing sizing;
    private final long[] old;
    private final long hash;
    /** One segment, or the two halves of a split, in which case the array itself becomes the branch. */
    private final Object[] parts;

    // What the last copy found.
    private int keys;
    private int end;
    private long distance;

    public Rebuild(Table table, long[] old, long hash) {
        this.table = table;
        this.sizing = table.sizing;
        this.old = old;
        this.hash = hash;
        int count = (int) Math.min(Tally.count(old), Segment.lastSlot(old));
        parts = new Object[sizing.splits(count, Segment.depth(old)) ? 2 : 1];
        int depth = Segment.depth(old) + parts.length - 1;
        table.prepareForDepth(depth);
        int capacity = sizing.capacityFor(count / parts.length, depth);
        for (int part = 0; part < parts.length; part++) {
            parts[part] = sizing.allocate(capacity, 0, depth);
        }
    }

    static long[] emptySegment(Sizing sizing, int depth) {
        int capacity = sizing.capacityFor(0, depth);
        long[] segment = sizing.allocate(capacity, 0, depth);
        Segment.seal(segment, 0, 0, sizing.most(capacity), Segment.UNUSED);
        return segment;
    }

    /** Copies and publishes. The caller has seen every slot frozen, so their values are final. */
    public void finish() {
        for (int part = 0; part < parts.length; part++) {
            if (table.isReplaced(old, hash)) {
                return;
            }
            parts[part] = fill((long[]) parts[part], part);
        }
        table.replace(old, hash, parts.length == 1 ? parts[0] : parts);
    }

    /** Fills the prepared array, or a better one if the keys are not what the count foretold. */
    private long[] fill(long[] prepared, int part) {
        int depth = Segment.depth(prepared);
        for (long[] segment = prepared; ; ) {
            copy(segment, part);
            int capacity = Segment.capacity(segment);
            int wanted = betterCapacity(capacity, depth);
            // Leave a free slot before the last one, so that an add that ran off the end can now succeed.
            if (wanted == capacity && end < Segment.lastSlot(segment)) {
                Segment.seal(segment, keys, sizing.fewest(capacity, keys, depth), sizing.most(capacity), old);
                return segment;
            }
            int spill = wanted == capacity ? end - Segment.FIRST_SLOT - capacity : 0;
            segment = sizing.allocate(wanted, 2 * spill, depth);
        }
    }

    private int betterCapacity(int capacity, int depth) {
        int ideal = sizing.capacityFor(keys, depth);
        if (capacity < ideal - ideal / 4 || keys >= sizing.most(capacity)) {
            return Math.max(ideal, capacity + 1);
        }
        if (capacity > 2L * CROWDED_GROWTH * ideal) {
            return ideal;
        }
        boolean crowded = distance > (long) CROWDED_DISTANCE * keys;
        return crowded && capacity < (long) CROWDED_GROWTH * ideal ? 2 * capacity : capacity;
    }

    /**
     * One linear pass, since the words are already in order. Whether a slot is kept cannot be predicted, so masks
     * stand in for branches: a slot that is not kept writes a harmless zero at the next free place.
     */
    private void copy(long[] segment, int part) {
        long[] source = old;
        int shift = Slot.splitShift(Segment.depth(source));
        int splitMask = parts.length - 1;
        int last = Segment.lastSlot(segment);
        int next = Segment.FIRST_SLOT;
        int count = 0;
        long displaced = 0;
        for (int slot = Segment.FIRST_SLOT, stop = Segment.lastSlot(source); slot < stop; slot++) {
            // Not a plain read: an add that only compares a frozen slot may still put a mark in it for a while.
            long word = Slot.thaw(KCasWords.get(source, slot));
            int kept = (int) Slot.occupancy(word) & ~(((int) (word >>> shift) & splitMask) ^ part);
            int gap = Segment.home(segment, word) - next;
            int at = next + (gap & ~(gap >> 31) & -kept);
            // Past the end, this only measures; the caller then discards the array.
            segment[at < last ? at : last] = word & -kept;
            displaced -= gap & (gap >> 31) & -kept;
            count += kept;
            next = at + kept;
        }
        keys = count;
        end = next;
        distance = displaced;
    }
}
