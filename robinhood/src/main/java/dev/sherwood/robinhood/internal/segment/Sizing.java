package dev.sherwood.robinhood.internal.segment;

import org.jspecify.annotations.Nullable;

/**
 * How large a table's segments are, and when they grow, shrink and split.
 *
 * <p>Capacities are rungs of one ladder, each about twice the one below. A segment on the top rung only splits, so
 * nearly all the segments of a large table have one capacity.
 *
 * @param layout what a slot holds
 * @param maxLoad the share of home slots in use at which a segment grows
 * @param rootDepth the depth of the first segments
 * @param rootCapacity their home slots, below which the table never shrinks; zero if it reserves nothing
 * @param smallest the fewest home slots of a segment
 * @param largest the most home slots of a segment, unless its roots are larger or it cannot split
 */
public record Sizing(Layout layout, double maxLoad, int rootDepth, int rootCapacity, int smallest, int largest) {
    public static final double DEFAULT_MAX_LOAD = 0.75;
    /** The middle of the range that a growing table moves through. An add shifts 1.5 keys here, and 7.5 at 0.75. */
    private static final double DEFAULT_LOAD = 0.5;

    /** Keys that expire fill this share of the most that a new segment may hold. The rest is for those that follow. */
    private static final double SHARE_UNEXPIRED = 0.72;

    private static final double ROOMY_LOAD = 0.25;
    /** A table for fewer keys is mostly headers and tails, and cannot spare the room. */
    private static final int ROOMY_FROM = 128;
    /** Half a megabyte, which a core's own cache holds. */
    private static final int CACHED_WORDS = 1 << 16;

    /** Bounds the pause of one rebuild. */
    private static final int LARGEST = 1 << 14;
    /**
     * The most words of slots in a segment that is reserved: fewer segments are faster, but this is not humongous to
     * G1.
     */
    private static final int LARGEST_RESERVED = 1 << 15;
    /** A segment splits at 2^7 slots, doubled for each level, so mid-sized tables spread their writers too. */
    private static final int SPLIT_BITS = 7;
    /** A table that reserves no more slots than this allocates each segment at its first key. */
    private static final int LAZY_SLOTS = 8192;

    /** A segment this small would be rebuilt again and again as a few keys came and went. */
    private static final int NEVER_SHRINKS = 8;

    private static final int MOST_STRIPES = 8;

    /** Recent sizings, for small tables to share. They are immutable, so a race here does no harm. */
    private static final @Nullable Sizing[] RECENT = new Sizing[64];

    public static Sizing of(Layout layout, long expectedSize) {
        return reserving(layout, expectedSize, loadFor(layout, expectedSize), DEFAULT_MAX_LOAD);
    }

    /** A table that fits in cache either way gets more room, which shortens its probes and shifts. */
    private static double loadFor(Layout layout, long expectedSize) {
        if (expectedSize < ROOMY_FROM) {
            return DEFAULT_LOAD;
        }
        return Math.max(ROOMY_LOAD, Math.min((double) expectedSize * layout.step() / CACHED_WORDS, DEFAULT_LOAD));
    }

    public static Sizing of(Layout layout, long expectedSize, double maxLoad) {
        return reserving(layout, expectedSize, maxLoad, maxLoad);
    }

    private static Sizing reserving(Layout layout, long expectedSize, double load, double maxLoad) {
        int depth = layout.impliedBits();
        while (slotsEach(expectedSize, depth, load, maxLoad) > splitsAbove(depth, LARGEST_RESERVED / layout.step())) {
            depth++;
        }
        // A segment of one slot holds one key at any load.
        int reserved = expectedSize <= 1 ? 0 : (int) slotsEach(expectedSize, depth, load, maxLoad);
        return shared(new Sizing(layout, maxLoad, depth, reserved, 1, LARGEST));
    }

    /** Checks a caller's arguments, and returns the slots that they need in each segment of this depth. */
    public static double slotsEach(long expectedSize, int depth, double load, double maxLoad) {
        if (!(maxLoad >= 0.01 && maxLoad <= 0.99)) {
            throw new IllegalArgumentException("maxLoad must be from 0.01 to 0.99, but is " + maxLoad);
        }
        if (expectedSize < 0) {
            throw new IllegalArgumentException("expectedSize must not be negative, but is " + expectedSize);
        }
        if (depth > Hash.DIRECTORY_BITS) {
            throw new IllegalArgumentException(
                    "expectedSize " + expectedSize + " is more than a table can address at a load of " + load);
        }
        double share = (double) expectedSize / (1 << depth);
        // Keys fall unevenly: leave each segment room for five standard deviations over its share. A tiny one cannot
        // afford so much, and is quick to rebuild.
        double margin = depth == 0 ? 0 : Math.min(Math.max(0, share - 2), 5 * Math.sqrt(share));
        return Math.ceil(Math.max(share / load, (share + margin) / maxLoad));
    }

    @SuppressWarnings("ReferenceEquality") // Layouts are constants.
    private static Sizing shared(Sizing wanted) {
        Layout layout = wanted.layout;
        int kind = layout.step()
                + Integer.signum(layout.slotsPerStripe()) * 3
                + (layout.isWide() ? 6 : 0)
                + (layout.hasDeadlines() ? 9 : 0)
                + (layout.hasPages() ? 18 : 0);
        int index = (kind * 7 + wanted.rootCapacity) & (RECENT.length - 1);
        Sizing recent = RECENT[index];
        if (recent != null
                && recent.layout == layout
                && recent.maxLoad == wanted.maxLoad
                && recent.rootDepth == wanted.rootDepth
                && recent.rootCapacity == wanted.rootCapacity
                && recent.smallest == wanted.smallest
                && recent.largest == wanted.largest) {
            return recent;
        }
        RECENT[index] = wanted;
        return wanted;
    }

    /** The same, but reserving nothing. */
    public Sizing unreserved() {
        return shared(new Sizing(layout, maxLoad, layout.impliedBits(), 0, smallest, largest));
    }

    /** The home slots of the whole table, below which it never shrinks. */
    public long reserved() {
        return (long) rootCapacity << rootDepth;
    }

    public boolean allocatesAtOnce() {
        return reserved() > LAZY_SLOTS;
    }

    private int topRung() {
        return rootCapacity == 0 ? largest : rootCapacity * Integer.highestOneBit(Math.max(1, largest / rootCapacity));
    }

    private static int splitsAbove(int depth, int limit) {
        return (int) Math.min(limit, 1L << (depth + SPLIT_BITS));
    }

    public boolean splits(int capacity, int depth) {
        return depth < Hash.DIRECTORY_BITS && capacity > splitsAbove(depth, topRung());
    }

    /** The rung at which these keys are about half way to the next growth. */
    public int capacityFor(int keys, int depth) {
        if (layout.hasDeadlines()) {
            return Math.max(quarterRungFrom((keys + 1) / SHARE_UNEXPIRED / maxLoad), floor(depth));
        }
        // A segment grows a little after its limit, and splits a little unevenly, which must not cost it a further
        // rung.
        return rungFrom(7.0 / 8 * 2 * keys / maxLoad, depth);
    }

    /**
     * A segment whose keys expire is rebuilt again and again at any size, so it can afford four rungs to a doubling.
     */
    private static int quarterRungFrom(double least) {
        int slots = (int) Math.ceil(least);
        int quarter = Math.max(1, Integer.highestOneBit(slots) / 4);
        return (slots + quarter - 1) & -quarter;
    }

    /** The lowest rung that holds these keys, which is where adding them one by one would have left a segment. */
    public int capacityHolding(int keys, int depth) {
        return rungFrom((keys + 1) / maxLoad, depth);
    }

    /** The most keys that a segment holds before it splits. */
    public int mostAt(int depth) {
        return most(splitsAbove(depth, topRung()));
    }

    private int rungFrom(double least, int depth) {
        int rung = topRung();
        while (rung < least) {
            rung *= 2;
        }
        while (rung > 1 && rung >> 1 >= least) {
            rung >>= 1;
        }
        return Math.max(rung, floor(depth));
    }

    /** The fewest home slots of a segment at this depth. */
    public int floor(int depth) {
        return Math.max(smallest, rootCapacity >> (depth - rootDepth));
    }

    /** An empty segment, with a tail longer than the usual by {@code spill}. It still needs {@link Gauge#start}. */
    public long[] allocate(int capacity, int spill, int depth) {
        return Segment.allocate(capacity, tailFor(capacity) + spill, layout.step(), trailerFor(capacity), depth);
    }

    /** An empty segment with the room that its table reserves, ready to be shared. */
    public long[] reservedSegment(int depth) {
        long[] segment = allocate(floor(depth), 0, depth);
        Gauge.start(this, segment, 0);
        return segment;
    }

    /** The chance that a run spills n slots falls as about exp(-2n(1 - load)), so this is rarely too short. */
    private int tailFor(int capacity) {
        return Math.min(capacity / 2 + 1, 4) + Math.min(capacity / 4, (int) (8 / (1 - maxLoad)));
    }

    private int trailerFor(int capacity) {
        if (layout.slotsPerStripe() > 0) {
            int stripes = Math.max(1, Math.min(capacity / layout.slotsPerStripe(), MOST_STRIPES));
            return Integer.highestOneBit(stripes) * Segment.LINE;
        }
        int least = layout.hasPages() ? Segment.LEDGER : 0;
        return capacity >= Math.min(Gauge.COUNTS_DOWN_FROM, largest) ? Segment.LINE : least;
    }

    /** A segment grows rather than hold more keys than this. */
    public int most(int capacity) {
        return Math.max(1, (int) (capacity * maxLoad));
    }

    /** A segment shrinks when it has lost half of the keys that it was built for, and is under a quarter full. */
    int shrinkBits(int capacity, int keys, int depth) {
        if (capacity <= Math.max(floor(depth), NEVER_SHRINKS)) {
            return 0;
        }
        int bits = 2;
        while (most(capacity) >> bits > keys / 2 + keys / 8) {
            bits++;
        }
        return bits;
    }
}
