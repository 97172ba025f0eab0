package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;
import static dev.sherwood.robinhood.internal.segment.Words.get;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.InstantSource;
import java.util.Objects;
import java.util.function.LongUnaryOperator;

/**
 * The lock-free set whose keys expire. A slot's last word is its key's deadline, and the table's time is the greatest
 * reading of the clock so far. A key is present while its deadline is later than that.
 *
 * <p>Invariant: <b>nobody acts on a key's expiry without making it final</b>, by a K-CAS that expects the old deadline
 * or by a rebuild that leaves the key out. Otherwise a renewal that was decided just before the deadline could land
 * after a lookup had found the key absent, and bring it back.
 *
 * <p>The time is read after the deadline. So a key that seems present was so when its deadline was read, and a lookup
 * is linearized there. One that seems expired is so at the K-CAS that expects its deadline. A write to a present key is
 * linearized at its K-CAS, or just before the deadline if that came first: by the invariant, nobody has seen it pass.
 */
public class TimedTable extends WideTable {
    /** {@code long} keys that expire. */
    public static final Layout TIMED_KEYS = new Layout(2, 0, 3, 0, false, true, (entries, segment, index, word, second, third) -> Shifts.insert(TimedTable.TIMED_KEYS, entries, segment, index, word, second, 0), (entries, segment, index, word, second, third) -> Shifts.delete(TimedTable.TIMED_KEYS, entries, segment, index, word, second, 0));

    /** Keys of 128 bits that expire. */
    public static final Layout TIMED_UUIDS = new Layout(3, 0, 4, 0, true, true, (entries, segment, index, word, second, third) -> Shifts.insert(TimedTable.TIMED_UUIDS, entries, segment, index, word, second, third), (entries, segment, index, word, second, third) -> Shifts.delete(TimedTable.TIMED_UUIDS, entries, segment, index, word, second, third));

    private static final KCasWords.Plan RESTART_KEY = (entries, segment, index, word, deadline, later) -> {
        entries.add(index, word, word);
        entries.add(index + 1, deadline, later);
        return true;
    };
    private static final VarHandle TIME;

    static {
        try {
            TIME = MethodHandles.lookup().findVarHandle(TimedTable.class, "time", long.class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    private final InstantSource clock;
    private final Sweep sweep = new Sweep();
    /** Only a serializer changes it, before it shares the table. */
    private volatile Window window;
    /** It starts at the least value of a K-CAS word, so that every deadline is one. */
    private volatile long time = KCasWords.MIN_VALUE;

    public TimedTable(Sizing sizing, long seed, Window window, InstantSource clock) {
        super(sizing, seed);
        this.window = window;
        this.clock = Objects.requireNonNull(clock, "clock");
    }

    public final Window window() {
        requireWindow();
        return window;
    }

    /** Refuses a table that a serializer made and never loaded, which would otherwise pass for an empty one. */
    public final void requireWindow() {
        if (window == Window.MISSING) {
            throw new IllegalStateException("the set was deserialized without its window and keys: the serializer left "
                    + "out its field \"table\", as one does that stores only annotated fields");
        }
    }

    protected final void restoreWindow(Window stored) {
        window = stored;
    }

    @Override
    public final long time() {
        return time;
    }

    /** Reads the clock, and returns the table's time. That stays short of the deadline that never comes. */
    public final long readClock() {
        requireWindow();
        long reading = Math.min(clock.millis(), Long.MAX_VALUE - 1);
        long seen = time;
        while (seen < reading && !TIME.compareAndSet(this, seen, reading)) {
            seen = time;
        }
        return Math.max(seen, reading);
    }

    /**
     * Returns what turns a deadline into the one to store. Elapsed time means nothing to another process, so on the
     * default clock that is by the wall clock as it stands now.
     */
    public final LongUnaryOperator storedDeadlines() {
        long lead = clock instanceof SteadyClock steady ? steady.wallLead() : 0;
        return deadline -> deadline == Long.MAX_VALUE || (lead > 0 && deadline > Long.MAX_VALUE - lead)
                ? Long.MAX_VALUE
                : deadline + lead;
    }

    /** Reads the clock, and does a writer's share of the {@link Sweep}. */
    public final void prepareWrite() {
        long now = readClock();
        if (sweep.isDue(now)) {
            sweep.step(this, now);
        }
    }

    public final void purge() {
        Sweep.purge(this, readClock());
    }

    /** The caller has read the clock. The layout is this table's, as a constant that the compiler can fold. */
    public final boolean apply(Layout layout, Call call, long hash, long low, long operand) {
        boolean adds = !call.storesNothing();
        long word = word(layout, hash, low);
        long second = ValueWord.stored(low);
        for (long[] segment = hint(hash); ; segment = (long[]) recheck(hash)) {
            long before = time;
            long stamp = get(segment, STAMP);
            int index = find(layout, segment, hash, low, stamp);
            if (index < 0) {
                long first = deadlineFor(call, operand, time);
                if (!adds || first <= before || insert(layout, segment, -index, hash, low, first)) {
                    return adds;
                }
            }
            long deadline = index > 0 ? deadlineAt(layout, segment, index, word, second, stamp) : TORN;
            if (deadline != TORN) {
                long now = time;
                boolean present = deadline > now;
                long later = deadlineFor(call, operand, now);
                if ((present && call != Call.PUT && call != Call.REMOVE)
                        || (adds && later > now
                                ? restart(layout, segment, index, hash, low, deadline, later)
                                : delete(layout, segment, index, hash, low, deadline))) {
                    return present != adds;
                }
            }
        }
    }

    private long deadlineFor(Call call, long operand, long now) {
        return call == Call.RESTORE ? operand : window.endFrom(now);
    }

    /** The wall clock may have been ahead when a key was saved, so on the default clock it gets at most one window. */
    public final long restoredDeadline(long stored) {
        return clock instanceof SteadyClock ? Math.min(stored, window.endFrom(time)) : stored;
    }

    private boolean insert(Layout layout, long[] segment, int index, long hash, long low, long deadline) {
        long second = layout.isWide() ? ValueWord.stored(low) : deadline;
        return Writes.insert(this, layout, segment, index, hash, word(layout, hash, low), second, deadline);
    }

    private boolean delete(Layout layout, long[] segment, int index, long hash, long low, long deadline) {
        long second = layout.isWide() ? ValueWord.stored(low) : deadline;
        return Writes.delete(this, layout, segment, index, hash, word(layout, hash, low), second, deadline);
    }

    /**
     * Tries once to change a deadline. It compares the key's words, so it lands on no other key, nor on a frozen one.
     */
    private boolean restart(Layout layout, long[] segment, int index, long hash, long low, long deadline, long later) {
        if (Slot.isFrozen(get(segment, index))) {
            rebuild(segment, hash);
            return false;
        }
        long word = word(layout, hash, low);
        if (!layout.isWide()) {
            return KCasWords.commit(segment, index, word, deadline, later, RESTART_KEY);
        }
        long second = ValueWord.stored(low);
        // A plan takes three numbers, and this one needs four.
        return KCasWords.commit(segment, index, word, deadline, later, (entries, words, at, first, old, updated) -> {
            entries.add(at, first, first);
            entries.add(at + 1, second, second);
            entries.add(at + 2, old, updated);
            return true;
        });
    }
}
