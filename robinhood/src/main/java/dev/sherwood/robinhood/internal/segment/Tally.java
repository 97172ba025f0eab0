package dev.sherwood.robinhood.internal.segment;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A segment's count of keys, spread over its cache lines so that writers do not pass one line back and forth.
 *
 * <p>Each line counts arrivals and departures, and both only rise. A key arrives before it can be seen and departs
 * after it cannot, and a reader sums all the departures before any arrivals. So the count is never too low.
 * Summing reads other writers' lines, so a writer checks the count against its limits only now and then.
 */
public final class Tally {
    /** The words of a line that the tally uses. The rest are free. */
    public static final int WORDS_USED = 2;

    private static final int ARRIVALS = 0;
    private static final int DEPARTURES = 1;
    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

    private Tally() {}

    /** Starts the tally of a segment that is not yet shared, carrying on from its predecessor's version. */
    public static void start(long[] segment, int keys, long[] predecessor) {
        long departures = sum(predecessor, DEPARTURES);
        segment[Segment.line(segment, 0) + ARRIVALS] = departures + keys;
        segment[Segment.line(segment, 0) + DEPARTURES] = departures;
    }

    /** The line that the calling thread counts in. */
    public static int ownLine(long[] segment) {
        return Segment.line(segment, (int) Thread.currentThread().getId() & (Segment.lines(segment) - 1));
    }

    /** Counts a key in, and returns whether the segment should grow. */
    public static boolean arrive(long[] segment, int line) {
        long arrivals = (long) WORDS.getAndAdd(segment, line + ARRIVALS, 1L);
        return Segment.isCheckDue(segment, arrivals) && count(segment) > Segment.most(segment);
    }

    /** Counts a key out, and returns whether the segment should shrink. */
    public static boolean depart(long[] segment, int line) {
        return isUnderfull(segment, (long) WORDS.getAndAdd(segment, line + DEPARTURES, 1L));
    }

    // The next three are for a writer that has the line to itself, and so needs no atomic instruction. Their stores
    // are volatile: a count reads no version, and must still see every write that has returned.

    /** Whether the segment should grow before another key arrives. */
    public static boolean isFull(long[] segment, int line) {
        return Segment.isCheckDue(segment, segment[line + ARRIVALS]) && count(segment) >= Segment.most(segment);
    }

    public static void arriveAlone(long[] segment, int line) {
        WORDS.setVolatile(segment, line + ARRIVALS, segment[line + ARRIVALS] + 1);
    }

    /** Returns whether the segment should shrink. */
    public static boolean departAlone(long[] segment, int line) {
        long departures = segment[line + DEPARTURES];
        WORDS.setVolatile(segment, line + DEPARTURES, departures + 1);
        return isUnderfull(segment, departures);
    }

    private static boolean isUnderfull(long[] segment, long departures) {
        int fewest = Segment.fewest(segment);
        return fewest > 0 && Segment.isCheckDue(segment, departures) && count(segment) < fewest;
    }

    /** The number of keys, and of those that came and went during the call. */
    public static long count(long[] segment) {
        long departures = sum(segment, DEPARTURES);
        return sum(segment, ARRIVALS) - departures;
    }

    /** A number that changes when the segment does. */
    public static long version(long[] segment) {
        return sum(segment, ARRIVALS) + sum(segment, DEPARTURES);
    }

    private static long sum(long[] segment, int counter) {
        long sum = 0;
        for (int line = 0; line < Segment.lines(segment); line++) {
            sum += (long) WORDS.getVolatile(segment, Segment.line(segment, line) + counter);
        }
        return sum;
    }
}
