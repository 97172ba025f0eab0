package dev.sherwood.robinhood.internal.segment;

import java.util.Arrays;

/**
 * The layout of a segment. It is a bare {@code long[]}, since any object around it would cost each lookup a load.
 *
 * <pre>
 *   K-CAS's own | stamp | shape | home slots | tail | trailer
 * </pre>
 *
 * <p>Invariants of the slots: words descend; each is at or after its home, with no empty slot in between; runs spill
 * into the tail instead of wrapping; and the last slot is always empty, which ends every probe.
 *
 * <p>The shape never changes once the segment is shared. The trailer holds what writers alone need, away from the
 * readers' cache lines. It is one line, or one for each stripe. A small segment has none, or only the ledger of its
 * {@linkplain PagedSegment pages}.
 */
public final class Segment {
    /** Advances whenever a key moves left, the only move that can carry it past a reader. */
    public static final int STAMP = 1;

    public static final int FIRST_SLOT = 3;

    /** By depth, the segment that stands for every one that has no keys and no slots of its own. */
    private static final long[][] UNUSED_AT = unusedSegments();

    /** The {@linkplain #unused unused} segment that serves as a root at any depth. */
    public static final long[] UNUSED = UNUSED_AT[0];

    // The words of the trailer, counted back from the end of the array.
    static final int LEDGER = 1;
    static final int ADDS_BEFORE_LOOK = 2;
    static final int REMOVES_BEFORE_LOOK = 3;
    private static final int CLAIMS = 4;

    static final int LINE = 8;

    // The shape is the capacity, and then four bytes.
    private static final int SHAPE = 2;
    private static final int DEPTH = 32;
    private static final int PAST_LAST_SLOT = 40;
    private static final int STRIPE_BITS = 48;
    private static final int SHRINK_BITS = 56;

    private Segment() {}

    /** Each has room for two slots of any layout, and a line for one stripe. */
    private static long[][] unusedSegments() {
        long[][] segments = new long[Hash.DIRECTORY_BITS + 1][];
        for (int depth = 0; depth < segments.length; depth++) {
            segments[depth] = allocate(1, 3, 1, LINE, depth);
            Arrays.fill(segments[depth], FIRST_SLOT, lastSlot(segments[depth]) + 1, Slot.freeze(Slot.EMPTY));
        }
        return segments;
    }

    /** An empty segment that all tables share. Being frozen, it is replaced and never written. */
    public static long[] unused(int depth) {
        return UNUSED_AT[depth];
    }

    /** The segment of a leaf, which is that or a {@link PagedSegment}. */
    public static long[] of(Object leaf) {
        return leaf instanceof long[] bare ? bare : ((PagedSegment) leaf).slots;
    }

    public static boolean isUnused(long[] segment) {
        return segment == unused(depth(segment));
    }

    static long[] allocate(int capacity, int tail, int step, int trailer, int depth) {
        long[] segment = new long[FIRST_SLOT + (capacity + tail) * step + trailer];
        int stripe = (capacity + tail - 1) / Math.max(1, trailer / LINE);
        segment[SHAPE] = capacity
                | (long) depth << DEPTH
                | (long) (step + trailer) << PAST_LAST_SLOT
                | (long) (Integer.SIZE - Integer.numberOfLeadingZeros(stripe)) << STRIPE_BITS;
        return segment;
    }

    /** For a segment that is not yet shared. See {@link #shrinkBits}. */
    static void setShrinkBits(long[] segment, int bits) {
        segment[SHAPE] |= (long) bits << SHRINK_BITS;
    }

    /** Adds one to the depth of a segment that is not yet shared. */
    public static void deepen(long[] segment) {
        segment[SHAPE] += 1L << DEPTH;
    }

    private static int shape(long[] segment, int field) {
        return (int) (segment[SHAPE] >>> field) & 0xff;
    }

    /** The number of home slots. */
    public static int capacity(long[] segment) {
        return (int) segment[SHAPE];
    }

    /** The number of low hash bits that its keys share. It is zero for {@link #UNUSED}, which is at any root. */
    public static int depth(long[] segment) {
        return shape(segment, DEPTH);
    }

    /** The index of the slot that always stays empty. */
    public static int lastSlot(long[] segment) {
        return segment.length - shape(segment, PAST_LAST_SLOT);
    }

    /** It shrinks when its keys are fewer than the most that it may hold, shifted by this. Zero means never. */
    static int shrinkBits(long[] segment) {
        return shape(segment, SHRINK_BITS);
    }

    /** The number of whole cache lines in the trailer. */
    public static int lines(long[] segment) {
        return shape(segment, PAST_LAST_SLOT) / LINE;
    }

    /** The number of the line that goes with a slot of a set. Each line has one stretch of slots, its stripe. */
    public static int stripe(long[] segment, int index) {
        return (index - FIRST_SLOT) >> shape(segment, STRIPE_BITS);
    }

    /** The index of a line's first word, which is its stripe's to use. */
    public static int line(long[] segment, int number) {
        return segment.length - (number + 1) * LINE;
    }

    /** The index of the count of threads that have set out to rebuild a segment, if it has any lines. */
    public static int claims(long[] segment) {
        return segment.length - CLAIMS;
    }

    /**
     * Counts the keys. Under writers that is only an estimate, so the reads are plain and the loop can use vectors. A
     * mark counts as no key, or adds in flight could force rebuild after rebuild with none of them succeeding.
     */
    public static int countKeys(long[] segment, int step) {
        int last = lastSlot(segment);
        long keys = 0;
        if (step == 1) {
            for (int index = FIRST_SLOT; index < last; index++) {
                keys += Slot.occupancyUnlessMark(segment[index]);
            }
        } else {
            for (int index = FIRST_SLOT; index < last; index += step) {
                keys += Slot.occupancyUnlessMark(segment[index]);
            }
        }
        return (int) keys;
    }

    /** Counts the keys whose deadline is no later than a time. It misses none unless the stamp moves. */
    public static int countExpired(long[] segment, int step, long time) {
        int expired = 0;
        for (int index = FIRST_SLOT, last = lastSlot(segment); index < last; index += step) {
            long deadline = Words.get(segment, index + step - 1);
            expired += Slot.occupancy(Words.get(segment, index)) & (deadline <= time ? 1 : 0);
        }
        return expired;
    }

    /** Whether it has keys, and no deadline that is later than a time. That is exact only once it is frozen. */
    public static boolean hasOnlyExpired(long[] segment, int step, long time) {
        boolean hasKeys = false;
        for (int index = FIRST_SLOT, last = lastSlot(segment); index < last; index += step) {
            if (!Slot.isEmpty(Words.get(segment, index))) {
                if (Words.get(segment, index + step - 1) > time) {
                    return false;
                }
                hasKeys = true;
            }
        }
        return hasKeys;
    }

    /** True means that no key stayed throughout the call, since the home of such a key is never empty. */
    public static boolean isEmpty(long[] segment, int step) {
        for (int index = FIRST_SLOT, last = lastSlot(segment); index < last; index += step) {
            long slot = Words.peek(segment, index);
            if (Slot.isMark(slot) || !Slot.isEmpty(slot)) {
                return false;
            }
        }
        return true;
    }
}
