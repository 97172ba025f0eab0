package dev.sherwood.robinhood.internal.core;

import dev.sherwood.robinhood.internal.segment.Words;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A table's count of keys. Tables extend it, and do not hold one, to save each small table an object.
 *
 * <p>The count starts in one word of this object. When writers collide there, or the table is no longer small, they go
 * on in a <em>tally</em>, and the count is the sum of both. A tally has cache lines by thread, each with arrivals and
 * departures, which only rise. Invariant: <b>a key is counted in before it can be seen, and out after it cannot; and a
 * reader reads every departure before the arrival that it may undo.</b> So the count is never too low.
 */
public abstract class Count {
    /** From here on, a tally costs a few bytes a key. */
    private static final int TALLIED_FROM = 256;

    /** The small count has the keys in its low bits, and above them the number of changes, which wraps round. */
    private static final int CHANGE = 2 * TALLIED_FROM;

    private static final int ARRIVALS = 0;
    private static final int DEPARTURES = 1;

    /** Twice a cache line, since processors fetch lines in pairs. */
    private static final int LINE = 16;
    /** Enough that two running threads seldom share one, and few enough to sum quickly. A power of two. */
    private static final int LINES =
            Integer.highestOneBit(Math.max(16, Math.min(4 * Runtime.getRuntime().availableProcessors(), 256)));

    private static final VarHandle SMALL_COUNT;
    private static final VarHandle TALLY;

    static {
        try {
            SMALL_COUNT = MethodHandles.lookup().findVarHandle(Count.class, "smallCount", int.class);
            TALLY = MethodHandles.lookup().findVarHandle(Count.class, "tally", long[].class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    private volatile int smallCount;
    private volatile long @Nullable [] tally;

    /** Starts the tally. Its first line is unused, as every writer reads the array's length there. */
    protected final void spreadCount() {
        TALLY.compareAndSet(this, (long[]) null, new long[(LINES + 1) * LINE]);
    }

    /** The number of keys, counting those that are on their way in or out. */
    public final long count() {
        long departures = sum(DEPARTURES);
        int small = smallCount & (CHANGE - 1);
        return small + sum(ARRIVALS) - departures;
    }

    public final boolean hasNoKeys() {
        return count() == 0;
    }

    /** A number that changes when the keys do. */
    public final long version() {
        return smallCount + sum(ARRIVALS) + sum(DEPARTURES);
    }

    private long sum(int counter) {
        long[] lines = tally;
        long sum = 0;
        for (int line = 1; lines != null && line <= LINES; line++) {
            sum += Words.peek(lines, line * LINE + counter);
        }
        return sum;
    }

    private static int add(long[] lines, int counter, int keys) {
        int line = (int) Thread.currentThread().getId() & (LINES - 1);
        return (int) Words.getAndAdd(lines, (line + 1) * LINE + counter, keys);
    }

    /**
     * Counts keys in, and returns a ticket, which rises with each of the thread's calls. If it throws, nothing was
     * counted.
     */
    public final int arrive(int keys) {
        long[] lines = tally;
        return lines != null ? add(lines, ARRIVALS, keys) : arriveInSmall(keys);
    }

    private int arriveInSmall(int keys) {
        int seen = smallCount;
        if ((seen & (CHANGE - 1)) + keys <= TALLIED_FROM && changeSmallCount(seen, keys)) {
            return seen / CHANGE;
        }
        spreadCount();
        return arrive(keys);
    }

    /** Counts keys out, and returns a ticket. It needs no memory. */
    public final int depart(int keys) {
        while (true) {
            long[] lines = tally;
            if (lines != null) {
                return add(lines, DEPARTURES, keys);
            }
            // There is no tally yet, so these keys arrived in the small count.
            int seen = smallCount;
            if (changeSmallCount(seen, -keys)) {
                return seen / CHANGE;
            }
        }
    }

    private boolean changeSmallCount(int seen, int keys) {
        return SMALL_COUNT.compareAndSet(this, seen, seen + CHANGE + keys);
    }
}
