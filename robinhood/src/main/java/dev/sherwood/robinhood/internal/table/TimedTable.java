package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;
import static dev.sherwood.robinhood.internal.segment.Words.get;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.PagedSegment;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Text;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.InstantSource;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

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
 *
 * <p>A key whose window has already ended is not put, and that call is linearized at its miss. So there the time is
 * read before the search: the window must have ended by the miss.
 */
public class TimedTable extends WideTable {
    /** {@code long} keys that expire. */
    public static final Layout TIMED_KEYS = new Layout(
            2,
            0,
            3,
            0,
            false,
            true,
            (entries, segment, index, word, second, third) ->
                    Shifts.insert(TimedTable.TIMED_KEYS, entries, segment, index, word, second, 0),
            (entries, segment, index, word, second, third) ->
                    Shifts.delete(TimedTable.TIMED_KEYS, entries, segment, index, word, second, 0));

    /** Keys of 128 bits that expire. */
    public static final Layout TIMED_UUIDS = new Layout(
            3,
            0,
            4,
            0,
            true,
            true,
            (entries, segment, index, word, second, third) ->
                    Shifts.insert(TimedTable.TIMED_UUIDS, entries, segment, index, word, second, third),
            (entries, segment, index, word, second, third) ->
                    Shifts.delete(TimedTable.TIMED_UUIDS, entries, segment, index, word, second, third));

    /** Strings that expire. */
    public static final Layout TIMED_TEXTS = new Layout(
            2,
            Slot.ADDRESS | Slot.FLAG,
            0,
            0,
            false,
            true,
            (entries, segment, index, word, second, third) ->
                    Shifts.insert(TimedTable.TIMED_TEXTS, entries, segment, index, word, second, 0),
            (entries, segment, index, word, second, third) ->
                    Shifts.delete(TimedTable.TIMED_TEXTS, entries, segment, index, word, second, 0));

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

    public final InstantSource clock() {
        return clock;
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
        return advanceTo(Math.min(clock.millis(), Long.MAX_VALUE - 1));
    }

    protected final long advanceTo(long reading) {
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

    /** Comes before a call, or a group of them. It reads the clock, and a write does its share of the {@link Sweep}. */
    @Override
    public final void prepare(Call call) {
        long now = readClock();
        if (call == Call.PUT_AT && clock instanceof SteadyClock) {
            throw new IllegalStateException("a set that is given its events' times needs a watermark as its clock: "
                    + "give one to the constructor, or to readFrom. "
                    + "On the default clock, a backlog would pass unchecked");
        }
        if (call != Call.CONTAINS && sweep.isDue(now)) {
            sweep.step(this, now);
        }
    }

    public final void purge() {
        Sweep.purge(this, readClock());
    }

    @Override
    public final boolean apply(Call call, long hash, long low, long operand) {
        return layout().isWide()
                ? apply(TIMED_UUIDS, call, hash, null, low, operand)
                : apply(TIMED_KEYS, call, hash, null, 0, operand);
    }

    /** A whole call on a key that is not a string. */
    public final boolean call(Layout layout, Call call, long hash, long low, long operand) {
        prepare(call);
        return apply(layout, call, hash, null, low, operand);
    }

    /**
     * The caller has read the clock. The layout is this table's, as a constant that the compiler can fold. If the key
     * is a {@link Text}, its range is in place of a low half.
     */
    public final boolean apply(Layout layout, Call call, long hash, byte @Nullable [] key, long low, long operand) {
        boolean adds = !call.storesNothing();
        for (Object leaf = key == null ? hint(hash) : hintedLeaf(hash); ; leaf = recheck(hash)) {
            long[] segment = Segment.of(leaf);
            long before = time;
            long stamp = get(segment, STAMP);
            long found = key == null
                    ? find(layout, segment, hash, low, stamp)
                    : TextSlots.find(this, TIMED_TEXTS, (PagedSegment) leaf, hash, key, low, stamp);
            int index = (int) found;
            if (index < 0) {
                long first = deadlineFor(call, operand, time);
                if (!adds || first <= before || insert(layout, leaf, -index, hash, key, low, first)) {
                    return adds;
                }
            } else if (index != Probe.RETRY) {
                long word = key == null ? word(layout, hash, low) : TextSlots.wordOf(TIMED_TEXTS, hash, found);
                long deadline = Ties.lastWordAt(layout, segment, index, word, ValueWord.stored(low), stamp);
                if (deadline == Ties.TORN) {
                    continue;
                }
                long now = time;
                boolean present = deadline > now;
                long later = deadlineFor(call, operand, now);
                if (present && call == Call.PUT_AT) {
                    boolean isRepeat = window.beganNear(deadline, operand);
                    if (isRepeat
                            || later <= deadline
                            || restart(segment, index, hash, word, low, deadline, later, stamp)) {
                        return !isRepeat;
                    }
                } else if ((present && call != Call.PUT && call != Call.REMOVE)
                        || ((adds && later > now)
                                ? restart(segment, index, hash, word, low, deadline, later, stamp)
                                : delete(layout, leaf, index, hash, word, low, deadline))) {
                    return present != adds;
                }
            }
        }
    }

    private long deadlineFor(Call call, long operand, long now) {
        return call == Call.RESTORE ? operand : window.endFrom(call == Call.PUT_AT ? operand : now);
    }

    /** The wall clock may have been ahead when a key was saved, so on the default clock it gets at most one window. */
    public final long restoredDeadline(long stored) {
        return clock instanceof SteadyClock ? Math.min(stored, window.endFrom(time)) : stored;
    }

    private boolean insert(
            Layout layout, Object leaf, int index, long hash, byte @Nullable [] key, long low, long deadline) {
        if (key != null) {
            return TextWrites.insert(this, TIMED_TEXTS, (PagedSegment) leaf, index, hash, key, low, deadline);
        }
        long second = layout.isWide() ? ValueWord.stored(low) : deadline;
        return Writes.insert(this, layout, (long[]) leaf, index, hash, word(layout, hash, low), second, deadline);
    }

    private boolean delete(Layout layout, Object leaf, int index, long hash, long word, long low, long deadline) {
        if (leaf instanceof PagedSegment paged) {
            return TextWrites.delete(this, TIMED_TEXTS, paged, index, hash, low, word, deadline);
        }
        long second = layout.isWide() ? ValueWord.stored(low) : deadline;
        return Writes.delete(this, layout, (long[]) leaf, index, hash, word, second, deadline);
    }

    /**
     * Tries once to change a deadline. It compares the key's words, so it lands on no other key, nor on a frozen one.
     * It compares the stamp, since a key that has been dropped can come back with the same deadline.
     */
    private boolean restart(
            long[] segment, int index, long hash, long word, long low, long deadline, long later, long stamp) {
        if (Slot.isFrozen(get(segment, index))) {
            rebuild(segment, hash);
            return false;
        }
        return KCasWords.commit(segment, index, word, deadline, later, (entries, words, at, first, old, updated) -> {
            entries.add(STAMP, stamp, stamp);
            entries.add(at, first, first);
            if (layout().isWide()) {
                entries.add(at + 1, ValueWord.stored(low), ValueWord.stored(low));
            }
            entries.add(at + layout().step() - 1, old, updated);
            return true;
        });
    }
}
