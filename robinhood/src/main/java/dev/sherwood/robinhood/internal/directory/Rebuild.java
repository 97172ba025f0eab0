package dev.sherwood.robinhood.internal.directory;

import dev.sherwood.robinhood.internal.segment.Gauge;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Leaf;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Shelf;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;

/**
 * One thread's replacement for a segment: larger, smaller, or split in two.
 *
 * <p>Several threads may rebuild the same segment, though a {@link Claim} makes that rare. Each copies into arrays of its
 * own, since in a shared one a late copier would bring removed keys back, and the first to publish wins. The arrays are
 * allocated when this object is made, before the segment is frozen, so that running out of memory normally leaves it
 * writable.
 */
public final class Rebuild {
    /** Keys are crowded if they lie this far from home on average; evenly spread ones lie under one slot away. */
    private static final int CROWDED_DISTANCE = 16;
    /** How far crowding may enlarge a segment. Keys that share a home stay crowded at any size. */
    private static final int CROWDED_GROWTH = 4;

    // A table with fewer keys than the first, in segments smaller than the second, cannot afford hints of its own.
    private static final int HINTED_KEYS = 3;
    private static final int HINTED_CAPACITY = 8;

    /** The fewest entries that a compaction leaves free. */
    private static final int SPARE_ENTRIES = 4;

    private final Directory directory;
    private final Sizing sizing;
    private final Layout layout;
    private final Object oldLeaf;
    private final long[] old;
    private final long hash;
    /** Whether the segment has room for its keys, and has only run out of entries on its shelf. */
    private final boolean compacting;
    /** One leaf, or the two halves of a split, in which case the array itself becomes the branch. */
    private final Object[] parts;

    // What the last copy found.
    private int keys;
    private int end;
    private long distance;

    /** The hash leads to the leaf, and the count is that of the whole table. */
    public Rebuild(Directory directory, Object oldLeaf, long hash, long count) {
        this.directory = directory;
        this.sizing = directory.sizing();
        this.layout = sizing.layout();
        this.oldLeaf = oldLeaf;
        this.old = Leaf.segment(oldLeaf);
        this.hash = hash;
        int expected = Segment.countKeys(old, layout.step());
        int most = sizing.most(Segment.capacity(old));
        compacting = isShelfSpent() && expected < most - most / 8;
        int oldDepth = directory.depthOf(old);
        parts = Directory.branch(!compacting && sizing.splits(capacityFor(expected, oldDepth), oldDepth) ? 2 : 1);
        int depth = oldDepth + parts.length - 1;
        int capacity = capacityFor(expected / parts.length, depth);
        directory.plantRoots();
        if (count >= HINTED_KEYS || capacity >= HINTED_CAPACITY) {
            directory.widenHints(depth);
        }
        for (int part = 0; part < parts.length; part++) {
            parts[part] = allocate(capacity, 0, depth, expected);
        }
    }

    private boolean isShelfSpent() {
        return oldLeaf instanceof Object[] shelf && Shelf.isSpent(layout, shelf);
    }

    private int capacityFor(int count, int depth) {
        int capacity = sizing.capacityFor(count, depth);
        return compacting ? Math.min(capacity, Segment.capacity(old)) : capacity;
    }

    private Object allocate(int capacity, int spill, int depth, int count) {
        int entries = sizing.most(capacity);
        if (compacting) {
            entries = Math.max(entries, count + Math.max(count / 2, SPARE_ENTRIES));
        }
        if (isShelfSpent() && !Shelf.isWritten((Object[]) oldLeaf)) {
            // Writers in flight spent the shelf and none succeeded. A crowd of them could undo each other for ever.
            entries = Math.max(entries, 2 * Shelf.entries(layout, (Object[]) oldLeaf));
        }
        return Leaf.of(layout, sizing.allocate(capacity, spill, depth), entries);
    }

    /** Copies and publishes. The caller has seen every slot frozen, so their values are final. */
    public void finish() {
        for (int part = 0; part < parts.length; part++) {
            if (directory.current(hash) != old) {
                return;
            }
            parts[part] = fill(parts[part], part);
            if (parts[part] instanceof Object[] shelf) {
                Shelf.takeEntries(layout, shelf, (Object[]) oldLeaf);
            }
        }
        directory.replace(oldLeaf, hash, parts.length == 1 ? parts[0] : parts);
    }

    /** Fills the slots of the prepared leaf, or of a better one if the keys are not what the count foretold. */
    private Object fill(Object prepared, int part) {
        for (Object leaf = prepared; ; ) {
            long[] segment = Leaf.segment(leaf);
            copy(segment, part);
            int depth = Segment.depth(segment);
            int capacity = Segment.capacity(segment);
            int wanted = betterCapacity(capacity, depth);
            // Leave a free slot before the last one, so that an add that ran off the end can now succeed.
            if (wanted == capacity && end < Segment.lastSlot(segment)) {
                Gauge.start(sizing, segment, keys);
                return leaf;
            }
            int spill = wanted == capacity ? (end - Segment.FIRST_SLOT) / layout.step() - capacity : 0;
            leaf = allocate(wanted, 2 * spill, depth, keys);
        }
    }

    private int betterCapacity(int capacity, int depth) {
        int ideal = sizing.capacityFor(keys, depth);
        if (keys >= sizing.most(capacity)) {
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
        Layout shape = layout;
        int step = shape.step();
        int homesEnd = shape.end(Segment.capacity(segment));
        int scale = Layout.scale(Segment.capacity(segment));
        int shift = shape.splitShift(directory.depthOf(source));
        int splitMask = parts.length - 1;
        int last = Segment.lastSlot(segment);
        int next = Segment.FIRST_SLOT;
        int count = 0;
        long displaced = 0;
        for (int slot = Segment.FIRST_SLOT, stop = Segment.lastSlot(source); slot < stop; slot += step) {
            // A plain read: no K-CAS expects a frozen slot, so none marks one.
            long word = Slot.thaw(source[slot]);
            int kept = (int) Slot.occupancy(word) & ~(((int) (word >>> shift) & splitMask) ^ part);
            int gap = shape.home(homesEnd, scale, word) - next;
            int at = next + (gap & ~(gap >> 31) & -kept);
            // Past the end, this only measures; the caller then discards the array.
            int target = at < last ? at : last;
            segment[target] = word & -kept;
            if (step > 1) {
                // Not a plain read: a write that is bound to fail may still put a mark in a value for a while.
                segment[target + 1] = Words.get(source, slot + 1) & -kept;
            }
            displaced -= gap & (gap >> 31) & -kept;
            count += kept;
            next = at + (step & -kept);
        }
        keys = count;
        end = next;
        distance = displaced / step;
    }
}
