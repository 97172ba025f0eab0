package dev.sherwood.robinhood.internal.segment;

/**
 * How large a table's segments are, and when they grow, shrink and split.
 *
 * @param layout what a slot holds
 * @param maxLoad the share of home slots in use at which a segment grows
 * @param reserved the home slots of the whole table, below which it never shrinks
 * @param smallest the fewest home slots of a segment
 * @param largest the most home slots of a segment
 * @param slotsPerLine the fewest home slots for each of a segment's trailing cache lines, if it has more than one
 */
public record Sizing(Layout layout, double maxLoad, long reserved, int smallest, int largest, int slotsPerLine) {
    /** 2<sup>24</sup> segments hold some 4 &times; 10<sup>11</sup> keys. */
    public static final int MAX_DEPTH = 24;

    private static final double DEFAULT_MAX_LOAD = 0.75;
    /** The middle of the range that a growing table moves through. An add shifts 1.5 keys here, and 7.5 at 0.75. */
    private static final double DEFAULT_LOAD = 0.5;

    private static final int SMALLEST = 16;
    /** Bounds the pause of one rebuild, and keeps a segment under G1's least humongous size. */
    private static final int LARGEST = 1 << 15;
    /** The same for slots of two words, with room for the few percent by which a split can overshoot. */
    private static final int LARGEST_OF_PAIRS = 28_000;
    /** A root splits at 2^10 slots, and each level doubles that, so mid-sized tables spread their writers too. */
    private static final int SPLIT_BITS = 7;

    /** So the lines add at most 3% to a segment that has more than one. */
    private static final int SLOTS_PER_LINE = 256;

    /** Shared, so that an empty set is small. */
    private static final Sizing DEFAULT = unreserved(Layout.KEYS, DEFAULT_MAX_LOAD);

    public static Sizing of(Layout layout, long expectedSize) {
        return expectedSize == 0 && !layout.hasShelves() && !layout.hasValueWords()
                ? DEFAULT
                : unreserved(layout, DEFAULT_MAX_LOAD).reserving(expectedSize, DEFAULT_LOAD);
    }

    public static Sizing of(Layout layout, long expectedSize, double maxLoad) {
        if (!(maxLoad >= 0.01 && maxLoad <= 0.99)) {
            throw new IllegalArgumentException("maxLoad must be from 0.01 to 0.99, but is " + maxLoad);
        }
        return unreserved(layout, maxLoad).reserving(expectedSize, maxLoad);
    }

    private static Sizing unreserved(Layout layout, double maxLoad) {
        int largest = layout.hasValueWords() ? LARGEST_OF_PAIRS : LARGEST;
        return new Sizing(layout, maxLoad, 0, SMALLEST, largest, SLOTS_PER_LINE);
    }

    private Sizing reserving(long expectedSize, double load) {
        if (expectedSize < 0) {
            throw new IllegalArgumentException("expectedSize must not be negative, but is " + expectedSize);
        }
        for (int depth = Slot.ROOT_BITS; depth <= MAX_DEPTH; depth++) {
            double share = (double) expectedSize / (1 << depth);
            // Keys fall unevenly: leave each segment room for five standard deviations over its share.
            double capacity = Math.ceil(Math.max(share / load, (share + 5 * Math.sqrt(share)) / maxLoad));
            if (capacity <= splitsAbove(depth)) {
                return new Sizing(layout, maxLoad, (long) capacity << depth, smallest, largest, slotsPerLine);
            }
        }
        throw new IllegalArgumentException(
                "expectedSize " + expectedSize + " is more than a table can address at a load of " + load);
    }

    public int initialDepth() {
        int depth = Slot.ROOT_BITS;
        while (reserved >> depth > splitsAbove(depth)) {
            depth++;
        }
        return depth;
    }

    private int splitsAbove(int depth) {
        return (int) Math.min(largest, 1L << (depth + SPLIT_BITS));
    }

    public boolean splits(int keys, int depth) {
        return depth < MAX_DEPTH && capacityFor(keys, depth) > splitsAbove(depth);
    }

    /** The capacity at which these keys are half way to the next growth. */
    public int capacityFor(int keys, int depth) {
        return (int) Math.max(floor(depth), 2.0 * keys / maxLoad);
    }

    private int floor(int depth) {
        return Math.max(Math.max(smallest, (int) (reserved >> depth)), (int) Math.ceil(1 / maxLoad));
    }

    /** An unsealed segment, with a tail longer than the usual by {@code spill}. */
    public long[] allocate(int capacity, int spill, int depth) {
        return Segment.allocate(capacity, tailFor(capacity) + spill, layout.step(), capacity / slotsPerLine, depth);
    }

    /** What the directory is to hold for a new segment: the array itself, or a shelf that goes with it. */
    public Object leaf(long[] segment, Object predecessor) {
        return predecessor instanceof Shelf old
                ? old.successor(segment, most(Segment.capacity(segment)), layout)
                : segment;
    }

    /** What the directory holds for a root that has never had a key. */
    public Object unusedLeaf() {
        return layout.hasShelves() ? Shelf.UNUSED : Segment.UNUSED;
    }

    public Object emptyLeaf(int depth) {
        int capacity = capacityFor(0, depth);
        long[] segment = allocate(capacity, 0, depth);
        Segment.seal(segment, 0, 0, most(capacity), Segment.UNUSED);
        return leaf(segment, unusedLeaf());
    }

    /** The chance that a run spills n slots falls as about exp(-2n(1 - load)), so this is rarely too short. */
    private int tailFor(int capacity) {
        return Segment.SHORTEST_TAIL + Math.min(capacity / 4, (int) (8 / (1 - maxLoad)));
    }

    public int most(int capacity) {
        return Math.max(1, (int) (capacity * maxLoad));
    }

    /** The number of keys from which a segment counts as full. */
    public static int nearly(int most) {
        return most - most / 8;
    }

    /** A segment shrinks when it has lost half of the keys that it was built for, and is under a quarter full. */
    public int fewest(int capacity, int keys, int depth) {
        return capacity > floor(depth) ? Math.max(1, Math.min(most(capacity) / 4, keys / 2)) : 0;
    }
}
