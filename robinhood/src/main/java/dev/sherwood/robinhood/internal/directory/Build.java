package dev.sherwood.robinhood.internal.directory;

import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;

/**
 * Makes what replaces a segment whose keys change in bulk: one segment, or a tree of as many as they
 * need.
 */
public final class Build {
    /** Halves fall a little unevenly, which should not leave a table with two capacities. */
    private static final int UNEVENNESS = 16;

    private final Directory directory;
    private final Sizing sizing;
    private final int top;
    private final boolean mustSplit;

    private long[][] prepared = {};
    private int unused;

    private long[] slots = {};
    private int end;

    /** It is for a place at this depth, and makes a branch if told to even for keys that would fit in one segment. */
    public Build(Directory directory, int depth, boolean mustSplit) {
        this.directory = directory;
        this.sizing = directory.sizing();
        this.top = depth;
        this.mustSplit = mustSplit;
    }

    /**
     * Allocates the segments that so many keys will probably need. It comes before a freeze, so that running out of
     * memory normally leaves the old segment writable.
     */
    public void prepare(int keys) {
        int depth = mustSplit ? top + 1 : top;
        while (splits(keys >> (depth - top), depth)) {
            depth++;
        }
        directory.widenHints(depth);
        prepared = new long[1 << (depth - top)][];
        for (; unused < prepared.length; unused++) {
            prepared[unused] = sizing.allocate(capacityFor(keys >> (depth - top), depth), 0, depth);
        }
    }

    /** Takes the place of {@link #prepare} for an unused segment, which has no freeze to come before. */
    public void prepareSpare(long hash) {
        long[] spare = directory.takeSpare(hash);
        if (spare != null) {
            prepared = new long[][] {spare};
            unused = 1;
        }
    }

    /** Returns a leaf or a branch of the slots that an array starts with, which are sorted and have none empty. */
    public Object of(long[] sorted, int length) {
        slots = sorted;
        end = length;
        directory.plantRoots();
        Copy copy = new Copy(sizing, slots, 0, end, directory.time());
        int keys = end / sizing.layout().step();
        return mustSplit ? branch(copy, top, 0, 0, keys) : node(copy, top, 0, 0, keys);
    }

    private boolean splits(int keys, int depth) {
        return keys > 1 && sizing.splits(sizing.capacityHolding(keys, depth), depth);
    }

    private int capacityFor(int keys, int depth) {
        int roomier = keys + keys / UNEVENNESS;
        return sizing.capacityHolding(depth > top && !splits(roomier, depth) ? roomier : keys, depth);
    }

    /** The keys are those whose words have the wanted bits under a mask. */
    private Object node(Copy copy, int depth, long mask, long wanted, int keys) {
        if (splits(keys, depth)) {
            return branch(copy, depth, mask, wanted, keys);
        }
        directory.widenHints(depth);
        if (keys == 0) {
            return directory.unusedLeaf(depth);
        }
        int capacity = capacityFor(keys, depth);
        directory.expectCapacity(capacity);
        boolean isPrepared =
                unused > 0 && Segment.capacity(prepared[0]) == capacity && Segment.depth(prepared[0]) == depth;
        return copy.fit(isPrepared ? prepared[--unused] : sizing.allocate(capacity, 0, depth), mask, wanted);
    }

    private Object branch(Copy copy, int depth, long mask, long wanted, int keys) {
        long bit = 1L << sizing.layout().splitShift(depth);
        int odd = count(mask | bit, wanted | bit);
        Object even = node(copy, depth + 1, mask | bit, wanted, keys - odd);
        return new Object[] {even, node(copy, depth + 1, mask | bit, wanted | bit, odd)};
    }

    private int count(long mask, long wanted) {
        int keys = 0;
        for (int index = 0, step = sizing.layout().step(); index < end; index += step) {
            keys += Slot.occupancyWith(slots[index], mask, wanted);
        }
        return keys;
    }
}
