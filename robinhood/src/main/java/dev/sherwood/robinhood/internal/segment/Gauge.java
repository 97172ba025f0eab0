package dev.sherwood.robinhood.internal.segment;

/**
 * Tells when a segment is too full or too empty. A segment keeps no count of its keys, as every writer would have to
 * fetch that cache line. Now and then a writer counts the slots instead, which is called a <em>look</em>.
 *
 * <p>A large segment counts down to its next look, by a sample of its writes. A small one is looked at when a writer
 * finds the slots near its own all full, or all empty. Nothing that is correct rests on any of this, so the countdowns
 * may lose updates: an add that runs off the end of a segment rebuilds it in any case.
 */
public final class Gauge {
    /** Below this capacity a look costs less than a cache miss, and a sample would be too coarse. */
    static final int COUNTS_DOWN_FROM = 512;

    // One write in 2^3 to 2^5 is sampled, which makes 128 samples or more of the keys that a segment may hold.
    private static final int FEWEST_SAMPLE_BITS = 3;
    private static final int MOST_SAMPLE_BITS = 5;
    private static final int SAMPLES_BITS = 7;
    private static final int GOLDEN_RATIO = 0x9e3779b9;

    /** A limit may be passed by one part in this many of the most keys. */
    private static final int TOLERANCE = 50;
    /** A small segment's writer examines at most one slot in this many, so a tiny one is looked at on every write. */
    private static final int NEARBY = 16;
    /** So many empty slots in a row are common under a quarter of the usual load, and rare at half of it. */
    private static final int LONG_GAP = 8;

    private Gauge() {}

    /** Completes a segment that is not yet shared. */
    public static void start(Sizing sizing, long[] segment, int keys) {
        Segment.setShrinkBits(segment, sizing.shrinkBits(Segment.capacity(segment), keys, Segment.depth(segment)));
        schedule(sizing, segment, keys);
    }

    /**
     * Whether a segment must grow before a key is added at this index.
     *
     * @param ticket a number that rises with each of the thread's adds
     */
    public static boolean isFull(Sizing sizing, long[] segment, int index, int ticket) {
        int capacity = Segment.capacity(segment);
        boolean due = capacity >= COUNTS_DOWN_FROM
                ? isSampled(sampleBits(sizing.most(capacity), FEWEST_SAMPLE_BITS), ticket)
                        && countDown(segment, Segment.ADDS_BEFORE_LOOK)
                : startsStretch(sizing, segment, index, Math.min(capacity / NEARBY, longRun(sizing.maxLoad())), 1);
        return due && look(sizing, segment) >= sizing.most(capacity);
    }

    /** Whether a segment should shrink, now that a key has been removed from this index. */
    public static boolean isSparse(Sizing sizing, long[] segment, int index, int ticket) {
        if (Segment.shrinkBits(segment) == 0) {
            return false;
        }
        int capacity = Segment.capacity(segment);
        boolean due = capacity >= COUNTS_DOWN_FROM
                ? isSampled(sampleBits(sizing.most(capacity), FEWEST_SAMPLE_BITS), ticket)
                        && countDown(segment, Segment.REMOVES_BEFORE_LOOK)
                : startsStretch(sizing, segment, index, Math.min(capacity / NEARBY, LONG_GAP), 0);
        return due && look(sizing, segment) < fewest(sizing, segment);
    }

    private static int fewest(Sizing sizing, long[] segment) {
        return Math.max(1, sizing.most(Segment.capacity(segment)) >> Segment.shrinkBits(segment));
    }

    /** A run that about one add in three meets at this load: seven slots at 0.75. */
    private static int longRun(double load) {
        return (int) (0.6 * load / ((1 - load) * (1 - load)));
    }

    /** Whether so many slots from an index all have this occupancy, as far as the segment goes. */
    private static boolean startsStretch(Sizing sizing, long[] segment, int index, int slots, long occupancy) {
        int step = sizing.layout().step();
        for (int at = index, end = Math.min(index + slots * step, Segment.lastSlot(segment)); at < end; at += step) {
            if (Slot.occupancyUnlessMark(segment[at]) != occupancy) {
                return false;
            }
        }
        return true;
    }

    /** One write in two to this power is sampled. Where a leaf may hold only a few keys, every write counts. */
    public static int sampleBits(int most, int fewest) {
        int bits = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(most) - SAMPLES_BITS;
        return bits <= 0 ? 0 : Math.max(fewest, Math.min(bits, MOST_SAMPLE_BITS));
    }

    /** Multiples of the golden ratio fall evenly, and in step with no cycle of writes that a caller might repeat. */
    public static boolean isSampled(int bits, int ticket) {
        return Integer.toUnsignedLong(ticket * GOLDEN_RATIO) >>> (Integer.SIZE - bits) == 0;
    }

    private static boolean countDown(long[] segment, int fromEnd) {
        long left = Words.peek(segment, segment.length - fromEnd) - 1;
        Words.setOpaque(segment, segment.length - fromEnd, left);
        return left <= 0;
    }

    private static int look(Sizing sizing, long[] segment) {
        int keys = Segment.countKeys(segment, sizing.layout().step());
        schedule(sizing, segment, keys);
        return keys;
    }

    /** Each countdown ignores the other kind of write, so churn can bring a look too early but never too late. */
    private static void schedule(Sizing sizing, long[] segment, int keys) {
        int capacity = Segment.capacity(segment);
        if (capacity >= COUNTS_DOWN_FROM) {
            int most = sizing.most(capacity);
            int fewest = fewest(sizing, segment);
            double tolerance = (double) most / TOLERANCE;
            long adds = samplesWithin(most - keys, tolerance, most);
            long removes = samplesWithin(keys - fewest, Math.min(tolerance, fewest / 2.0), most);
            Words.setOpaque(segment, segment.length - Segment.ADDS_BEFORE_LOOK, adds);
            Words.setOpaque(segment, segment.length - Segment.REMOVES_BEFORE_LOOK, removes);
        }
    }

    /** The samples after which so many writes are not passed by more than the tolerance, to three standard errors. */
    private static long samplesWithin(int writes, double tolerance, int most) {
        int weight = 1 << sampleBits(most, FEWEST_SAMPLE_BITS);
        double error = 3 * Math.sqrt((double) Math.max(0, writes) * (weight - 1));
        double aim = writes + Math.min(tolerance - error, tolerance / 2);
        return writes <= 0 ? 0 : (long) (Math.max(aim, writes / 2.0) / weight);
    }
}
