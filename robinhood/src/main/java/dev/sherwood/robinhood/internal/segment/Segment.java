package dev.sherwood.robinhood.internal.segment;

import java.util.Arrays;

/**
 * The layout of a segment. It is a bare {@code long[]}, since any object around it would cost each lookup a load.
 *
 * <pre>
 *   K-CAS's own | header | stamp | home slots | tail | one to eight cache lines for the {@link Tally}
 * </pre>
 *
 * <p>The header never changes, and the part that lookups read is a cache line from the stamp.
 * Invariants of the slots: words descend; each is at or after its home, with no empty slot in
 * between; runs spill into the tail instead of wrapping; and the last slot is always empty, which ends every probe.
 */
public final class Segment {
    private static final int CAPACITY = 1;
    private static final int DEPTH = 2;
    private static final int MOST = 3;
    private static final int FEWEST = 4;
    private static final int LAST_SLOT = 5;
    private static final int LINE_MASK = 6;
    private static final int CHECK_MASK = 7;
    private static final int STRIPE_BITS = 8;

    /** Advances whenever a key moves left, the only move that can carry it past a reader. */
    public static final int STAMP = 9;

    public static final int FIRST_SLOT = 10;
    /**
     * A lookup reads this many slots from its home without looking at them first. More would spare it a branch, but
     * they cross into a second cache line more often, and their instructions leave room for fewer misses in flight.
     */
    public static final int WINDOW = 2;

    public static final int SHORTEST_TAIL = 4;

    /** Stands for every root segment that has never held a key. Being frozen, it is replaced and never written. */
    public static final long[] UNUSED = allocate(1, SHORTEST_TAIL, 1, 1, Slot.ROOT_BITS);

    private static final int LINE = 8;
    private static final int MAX_LINES = 8;
    /** The count is checked often enough to pass its limit by at most one part in this many. */
    private static final int CHECKS = 64;

    static {
        Arrays.fill(UNUSED, FIRST_SLOT, lastSlot(UNUSED) + 1, Slot.FROZEN);
    }

    private Segment() {}

    public static long[] allocate(int capacity, int tail, int step, int mostLines, int depth) {
        int lines = powerOfTwoUpTo(Math.min(mostLines, MAX_LINES));
        int lastSlot = FIRST_SLOT + (capacity + tail - 1) * step;
        int lineMask = lines - 1;
        long[] segment = new long[lastSlot + step + lines * LINE];
        segment[CAPACITY] = capacity;
        segment[DEPTH] = depth;
        segment[LAST_SLOT] = lastSlot;
        segment[LINE_MASK] = lineMask;
        segment[STRIPE_BITS] = Long.SIZE - (long) Long.numberOfLeadingZeros((lastSlot - FIRST_SLOT) / lines);
        return segment;
    }

    /** Completes a segment that is not yet shared. */
    public static void seal(long[] segment, int keys, int fewest, int most, long[] predecessor) {
        segment[FEWEST] = fewest;
        segment[MOST] = most;
        segment[CHECK_MASK] = lines(segment) == 1 ? 0 : powerOfTwoUpTo(most / CHECKS / lines(segment)) - 1;
        Tally.start(segment, keys, predecessor);
    }

    private static int powerOfTwoUpTo(int limit) {
        return Integer.highestOneBit(Math.max(1, limit));
    }

    /** The index of a word's home in a set. {@link Layout#home} serves any table. */
    public static int home(long[] segment, long word) {
        return FIRST_SLOT + position(segment, Slot.fraction(word));
    }

    public static int homeOfHash(long[] segment, long hash) {
        return FIRST_SLOT + position(segment, Slot.fractionOfHash(hash));
    }

    /** The number of the home slot that lies this far through the segment. */
    public static int position(long[] segment, long fraction) {
        return position(segment[CAPACITY], fraction);
    }

    public static int position(long capacity, long fraction) {
        return (int) ((fraction * capacity) >>> 32);
    }

    /** The index of the slot that always stays empty. */
    public static int lastSlot(long[] segment) {
        return (int) segment[LAST_SLOT];
    }

    /** The number of home slots. */
    public static int capacity(long[] segment) {
        return (int) segment[CAPACITY];
    }

    /** The number of low hash bits that its keys share. */
    public static int depth(long[] segment) {
        return (int) segment[DEPTH];
    }

    /** It grows rather than hold more keys than this. */
    public static int most(long[] segment) {
        return (int) segment[MOST];
    }

    /** It shrinks when it holds fewer keys than this. */
    public static int fewest(long[] segment) {
        return (int) segment[FEWEST];
    }

    /** The number of cache lines after the slots, a power of two. */
    public static int lines(long[] segment) {
        return (int) segment[LINE_MASK] + 1;
    }

    /** The number of the line that goes with a slot. Each line has one stretch of slots, its stripe. */
    public static int stripe(long[] segment, int index) {
        return (index - FIRST_SLOT) >> (int) segment[STRIPE_BITS];
    }

    /** The index at which a line starts. */
    public static int line(long[] segment, int number) {
        return segment.length - (number + 1) * LINE;
    }

    public static boolean isCheckDue(long[] segment, long counter) {
        return (counter & segment[CHECK_MASK]) == 0;
    }
}
