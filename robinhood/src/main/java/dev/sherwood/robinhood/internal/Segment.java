package dev.sherwood.robinhood.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * The layout of a segment. It is a bare {@code long[]}, since any object around it would cost each lookup a load.
 *
 * <pre>
 *   K-CAS's own | capacity | depth | most | fewest | ... | tally | ... | stamp | home slots | tail
 * </pre>
 *
 * <p>The header never changes, the tally changes with every write, and the stamp is read by lookups, so the three are
 * a cache line apart. Invariants of the slots: words descend; each is at or after its home, with no empty slot in
 * between; runs spill into the tail instead of wrapping; and the last slot is always empty, which ends every probe.
 */
public final class Segment {
    private static final int CAPACITY = 1;
    private static final int DEPTH = 2;
    private static final int MOST = 3;
    private static final int FEWEST = 4;
    /** A count of changes in the high half, and of keys in the low half. */
    private static final int TALLY = 10;

    /** Advances whenever a key moves left, the only move that can carry it past a reader. */
    public static final int STAMP = 18;

    public static final int FIRST_SLOT = 19;
    /** A lookup may read this many slots from any home without looking at them first. */
    public static final int WINDOW = 4;

    /** Stands for every root segment that has never held a key. Being frozen, it is replaced and never written. */
    static final long[] UNUSED = allocate(1, WINDOW, Slot.ROOT_BITS);

    private static final long CHANGE = 1L << 32;
    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

    static {
        Arrays.fill(UNUSED, FIRST_SLOT, UNUSED.length, Slot.FROZEN);
    }

    private Segment() {}

    static long[] allocate(int capacity, int tail, int depth) {
        long[] segment = new long[FIRST_SLOT + capacity + tail];
        segment[CAPACITY] = capacity;
        segment[DEPTH] = depth;
        return segment;
    }

    /** Completes the header of a segment that is not yet shared. */
    static void seal(long[] segment, int keys, int fewest, int most, long[] predecessor) {
        segment[FEWEST] = fewest;
        segment[MOST] = most;
        segment[TALLY] = (tally(predecessor) & -CHANGE) + CHANGE + keys;
    }

    public static int home(long[] segment, long word) {
        return slotAt(segment, Slot.fraction(word));
    }

    public static int homeOfHash(long[] segment, long hash) {
        return slotAt(segment, Slot.fractionOfHash(hash));
    }

    private static int slotAt(long[] segment, long fraction) {
        return FIRST_SLOT + (int) ((fraction * segment[CAPACITY]) >>> 32);
    }

    /** The index of the slot that always stays empty. */
    public static int lastSlot(long[] segment) {
        return segment.length - 1;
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

    static long tally(long[] segment) {
        return (long) WORDS.getVolatile(segment, TALLY);
    }

    /** A key is counted before it can be seen and until it cannot, so this is never too low. */
    public static int count(long[] segment) {
        return (int) tally(segment);
    }

    /** Returns the new count. */
    public static int addToCount(long[] segment, int keys) {
        return (int) (long) WORDS.getAndAdd(segment, TALLY, CHANGE + keys) + keys;
    }

}
