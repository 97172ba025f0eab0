package dev.sherwood.robinhood.internal.directory;

import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;

/** Makes what replaces a segment of primitives whose keys change in bulk: one segment, or a tree of as many as they need. */
public final class Build {
    /** Halves fall a little unevenly, which should not leave a table with two capacities. */
    private static final int UNEVENNESS = 16;

    private final Directory directory;
    private final Sizing sizing;
    private final long[] slots;
    private final int end;
    private final Copy copy;

    /** The array starts with the slots, sorted and with none empty, up to the end. */
    public Build(Directory directory, long[] slots, int end) {
        this.directory = directory;
        this.sizing = directory.sizing();
        this.slots = slots;
        this.end = end;
        copy = new Copy(sizing, slots, 0, end);
    }

    /** Returns a leaf or a branch for a place at this depth, and prepares the directory for it. */
    public Object node(int depth, boolean mustSplit) {
        directory.plantRoots();
        int keys = end / sizing.layout().step();
        return mustSplit ? branch(depth, 0, 0, keys) : node(depth, 0, 0, keys);
    }

    private Object node(int depth, long mask, long wanted, int keys) {
        int capacity = sizing.capacityHolding(keys, depth);
        if (keys > 1 && sizing.splits(capacity, depth)) {
            return branch(depth, mask, wanted, keys);
        }
        directory.widenHints(depth);
        if (keys == 0) {
            return directory.unusedLeaf(depth);
        }
        int roomier = sizing.capacityHolding(keys + keys / UNEVENNESS, depth);
        if (mask != 0 && !sizing.splits(roomier, depth)) {
            capacity = roomier;
        }
        directory.expectCapacity(capacity);
        return copy.fit(sizing.allocate(capacity, 0, depth), mask, wanted);
    }

    private Object branch(int depth, long mask, long wanted, int keys) {
        long bit = 1L << sizing.layout().splitShift(depth);
        int odd = count(mask | bit, wanted | bit);
        Object[] branch = Directory.branch(2);
        branch[0] = node(depth + 1, mask | bit, wanted, keys - odd);
        branch[1] = node(depth + 1, mask | bit, wanted | bit, odd);
        return branch;
    }

    private int count(long mask, long wanted) {
        int keys = 0;
        for (int index = 0, step = sizing.layout().step(); index < end; index += step) {
            keys += Slot.occupancyWith(slots[index], mask, wanted);
        }
        return keys;
    }
}
