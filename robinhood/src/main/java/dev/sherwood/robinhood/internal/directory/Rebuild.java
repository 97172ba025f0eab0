package dev.sherwood.robinhood.internal.directory;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Shelf;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Tally;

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

    private final Directory directory;
    private final Sizing sizing;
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

    public Rebuild(Directory directory, Sizing sizing, Object oldLeaf, long hash) {
        this.directory = directory;
        this.sizing = sizing;
        this.oldLeaf = oldLeaf;
        this.old = Directory.segmentOf(oldLeaf);
        this.hash = hash;
        int count = (int) Math.min(Tally.count(old), Segment.lastSlot(old));
        compacting = oldLeaf instanceof Shelf shelf && shelf.isSpent() && count < Sizing.nearly(Segment.most(old));
        parts = new Object[sizing.splits(planned(count), Segment.depth(old)) ? 2 : 1];
        int depth = Segment.depth(old) + parts.length - 1;
        directory.prepareForDepth(depth);
        int capacity = sizing.capacityFor(planned(count) / parts.length, depth);
        for (int part = 0; part < parts.length; part++) {
            parts[part] = sizing.leaf(sizing.allocate(capacity, 0, depth), oldLeaf);
        }
    }

    /** The number of keys to size for. A segment that is not growing needs less room to spare. */
    private int planned(int count) {
        return compacting ? count - count / 4 : count;
    }

    /** Copies and publishes. The caller has seen every slot frozen, so their values are final. */
    public void finish() {
        for (int part = 0; part < parts.length; part++) {
            if (directory.isReplaced(old, hash)) {
                return;
            }
            parts[part] = fill(parts[part], part);
            if (parts[part] instanceof Shelf shelf) {
                shelf.takeEntriesFrom((Shelf) oldLeaf);
            }
        }
        directory.replace(oldLeaf, hash, parts.length == 1 ? parts[0] : parts);
    }

    /** Fills the slots of the prepared leaf, or of a better one if the keys are not what the count foretold. */
    private Object fill(Object prepared, int part) {
        for (Object leaf = prepared; ; ) {
            long[] segment = Directory.segmentOf(leaf);
            copy(segment, part);
            int depth = Segment.depth(segment);
            int capacity = Segment.capacity(segment);
            int wanted = betterCapacity(capacity, depth);
            // Leave a free slot before the last one, so that an add that ran off the end can now succeed.
            if (wanted == capacity && end < Segment.lastSlot(segment)) {
                Segment.seal(segment, keys, sizing.fewest(capacity, keys, depth), sizing.most(capacity), old);
                return leaf;
            }
            int spill = wanted == capacity
                    ? (end - Segment.FIRST_SLOT) / sizing.layout().step() - capacity
                    : 0;
            leaf = sizing.leaf(sizing.allocate(wanted, 2 * spill, depth), oldLeaf);
        }
    }

    private int betterCapacity(int capacity, int depth) {
        int ideal = sizing.capacityFor(planned(keys), depth);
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
        Layout layout = sizing.layout();
        int step = layout.step();
        int shift = Slot.splitShift(Segment.depth(source));
        int splitMask = parts.length - 1;
        int last = Segment.lastSlot(segment);
        int next = Segment.FIRST_SLOT;
        int count = 0;
        long displaced = 0;
        for (int slot = Segment.FIRST_SLOT, stop = Segment.lastSlot(source); slot < stop; slot += step) {
            // Not a plain read: an add that only compares a frozen slot may still put a mark in it for a while.
            long word = Slot.thaw(KCasWords.get(source, slot));
            int kept = (int) Slot.occupancy(word) & ~(((int) (word >>> shift) & splitMask) ^ part);
            int gap = layout.home(segment, word) - next;
            int at = next + (gap & ~(gap >> 31) & -kept);
            // Past the end, this only measures; the caller then discards the array.
            int target = at < last ? at : last;
            segment[target] = word & -kept;
            if (layout.hasValueWords()) {
                segment[target + 1] = KCasWords.get(source, slot + 1) & -kept;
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
