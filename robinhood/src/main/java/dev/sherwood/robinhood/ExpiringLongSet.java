package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.internal.table.TimedTable.TIMED_KEYS;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.sherwood.robinhood.internal.bulk.Batch;
import dev.sherwood.robinhood.internal.bulk.WideBatches;
import dev.sherwood.robinhood.internal.format.FromJson;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.SteadyClock;
import dev.sherwood.robinhood.internal.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.OutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.time.Duration;
import java.time.InstantSource;

/**
 * A lock-free set of {@code long} keys, each of which expires after a fixed time, called the <em>window</em>. Use it to
 * drop repeats from an endless stream of events. Its memory use depends on the number of keys in the window, not on the
 * number ever added.
 *
 * <p><b>Time.</b> A key that is added at time t is absent from t + window on, exact to the millisecond. Here t is the
 * set's time at some moment of the call that adds the key. The expiry time is chosen before the key can be seen, so a
 * slow call shortens the window: with a window of 10, another thread can see the key absent at t + 9, then added, and
 * absent again at t + 10.
 *
 * <p><b>Clocks.</b> The default clock measures elapsed time, as {@link System#nanoTime} does. A step of the wall clock
 * does not move it, and it stands still while the machine is suspended. With a clock that you give, the set's time is
 * the latest that it has ever read from that clock. So if your clock goes backwards, no expired key comes back, and no
 * more keys expire until it has caught up. A clock is never stored: a deserialized set is on the default clock. To use
 * another, call {@link #readFrom(InputStream, InstantSource)}.
 *
 * <p><b>Threads.</b> Operations on single keys are linearizable and lock-free. If several threads add the same new or
 * expired key at the same time, exactly one of them gets true. Bulk calls give the same results as single calls in
 * array order, and take ranges and results as {@link ConcurrentLongSet} does. Sets compare by identity.
 *
 * <p><b>Memory.</b> The set uses no background thread and no timer. Expired keys are dropped when their segment (one
 * part of the table) fills up. Also, once per window, writes check all segments, one segment per write, and shrink
 * those whose keys have mostly expired.
 */
public final class ExpiringLongSet implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredDeadlines.OfLongs table;

    /** Takes a key and its deadline. */
    @FunctionalInterface
    public interface EntryConsumer {
        /**
         * Takes a key, and the first time at which it is absent, in milliseconds since 1970. That is
         * {@link Long#MAX_VALUE} if it never expires.
         */
        void accept(long key, long deadline);
    }

    /**
     * Creates an empty set on the default clock, which measures elapsed time.
     *
     * @param window how long a key is present after it is added or renewed
     *
     * @throws IllegalArgumentException if the window is under a millisecond
     */
    public ExpiringLongSet(Duration window) {
        this(window, new SteadyClock());
    }

    /**
     * Creates an empty set. Every thread that uses the set calls the clock's {@link InstantSource#millis millis}, so
     * the clock must be thread-safe.
     *
     * @param window how long a key is present after it is added or renewed
     * @param clock the source of the current time
     *
     * @throws IllegalArgumentException if the window is under a millisecond
     */
    public ExpiringLongSet(Duration window, InstantSource clock) {
        StoredDeadlines.Trial.run();
        table = new StoredDeadlines.OfLongs(Sizing.of(TIMED_KEYS, 0), Table.randomSeed(), window, clock);
    }

    ExpiringLongSet(StoredDeadlines.OfLongs table) {
        this.table = table;
    }

    /** For serializers. The set refuses every call until one has given it its contents. */
    private ExpiringLongSet() {
        StoredDeadlines.Trial.run();
        table = new StoredDeadlines.OfLongs();
    }

    @FromJson
    private ExpiringLongSet(long[] contents) {
        this();
        table.load(contents);
    }

    @JsonValue
    private long[] contents() {
        return table.contents();
    }

    /** Returns how long a key is present after it is added or renewed. */
    public Duration window() {
        return table.window().length();
    }

    /**
     * Adds a key if it is absent or has expired, and returns true if it did. If the key is present, its expiry time
     * does not change.
     */
    public boolean add(long key) {
        return table.call(TIMED_KEYS, Call.PUT_IF_ABSENT, table.hash(key), 0, 0);
    }

    /**
     * Adds a key by the time of its event, and returns true unless the event is a repeat.
     *
     * <p>If the key is absent, its window begins at that time. If that window has already ended by the set's time, the
     * key is not kept. If the key is present and its window began less than one window before or after that time, the
     * event is a repeat, and nothing changes. Otherwise the window begins at the later of the two times.
     *
     * <p>The clock is then a <em>watermark</em>: it decides only when a key is forgotten. This call reads it, and never
     * sets it, so a wild timestamp harms no other key. A key has one window. So the answers are exact while its events
     * are out of order by less than a window, and are not behind the watermark.
     *
     * <p>A window that would end after {@link Long#MAX_VALUE} never ends, and counts as beginning one window before
     * that. If the set's window is that long itself, every event of a present key is a repeat.
     *
     * <p>A clock that reads less than -2<sup>62</sup> counts as reading that.
     *
     * @throws IllegalStateException if the set is on the default clock
     */
    public boolean addAt(long key, long epochMillis) {
        return table.call(TIMED_KEYS, Call.PUT_AT, table.hash(key), 0, epochMillis);
    }

    /**
     * Adds a key, or restarts its window if it is present. Either way, the key expires one window from now. Returns
     * true if the key was absent or had expired.
     */
    public boolean renew(long key) {
        return table.call(TIMED_KEYS, Call.PUT, table.hash(key), 0, 0);
    }

    /** Removes a key, and returns whether it was present. */
    public boolean remove(long key) {
        return table.call(TIMED_KEYS, Call.REMOVE, table.hash(key), 0, 0);
    }

    /** Returns whether a key is present. If the key has expired, this call drops it and returns false. */
    public boolean contains(long key) {
        return table.call(TIMED_KEYS, Call.CONTAINS, table.hash(key), 0, 0);
    }

    /** Adds the keys, and returns how many were absent. */
    public int addAll(long[] keys) {
        return addAll(keys, 0, requireNonNull(keys, "keys").length);
    }

    /** Adds the keys in a range, and returns how many were absent. */
    public int addAll(long[] keys, int from, int to) {
        return WideBatches.each(table, Call.PUT_IF_ABSENT, keys, from, to, null, null);
    }

    /** Adds the keys, and returns how many were absent. Sets {@code results[i]} to whether key {@code i} was absent. */
    public int addAll(long[] keys, boolean[] results) {
        return addAll(keys, 0, requireNonNull(keys, "keys").length, results);
    }

    /** As {@link #addAll(long[], boolean[])}, for a range. */
    public int addAll(long[] keys, int from, int to, boolean[] results) {
        return WideBatches.each(table, Call.PUT_IF_ABSENT, keys, from, to, null, requireNonNull(results, "results"));
    }

    /**
     * Adds each key {@code i} at the time {@code epochMillis[i]}, in order, and returns how many events were not
     * repeats. Sets {@code results[i]} to what {@code addAt} would return.
     *
     * @throws IllegalArgumentException if there are not as many times as keys; nothing changes
     * @throws IllegalStateException if the set is on the default clock
     */
    public int addAllAt(long[] keys, long[] epochMillis, boolean[] results) {
        Batch.checkOneEach(requireNonNull(keys, "keys").length, epochMillis.length, "times");
        return addAllAt(keys, 0, epochMillis.length, epochMillis, results);
    }

    /** As {@link #addAllAt(long[], long[], boolean[])}, for a range. */
    public int addAllAt(long[] keys, int from, int to, long[] epochMillis, boolean[] results) {
        long[] times = table.checkTimes(epochMillis, to);
        return WideBatches.each(table, Call.PUT_AT, keys, from, to, times, requireNonNull(results, "results"));
    }

    /** Removes the keys, and returns how many were present. */
    public int removeAll(long[] keys) {
        return removeAll(keys, 0, requireNonNull(keys, "keys").length);
    }

    /** As {@link #removeAll(long[])}, for a range. */
    public int removeAll(long[] keys, int from, int to) {
        return WideBatches.each(table, Call.REMOVE, keys, from, to, null, null);
    }

    /**
     * Removes the keys, and returns how many were present. Sets {@code results[i]} to whether key {@code i} was
     * present.
     */
    public int removeAll(long[] keys, boolean[] results) {
        return removeAll(keys, 0, requireNonNull(keys, "keys").length, results);
    }

    /** As {@link #removeAll(long[], boolean[])}, for a range. */
    public int removeAll(long[] keys, int from, int to, boolean[] results) {
        return WideBatches.each(table, Call.REMOVE, keys, from, to, null, requireNonNull(results, "results"));
    }

    /** Looks up the keys, and returns how many are present. It drops those that have expired. */
    public int countPresent(long[] keys) {
        return countPresent(keys, 0, requireNonNull(keys, "keys").length);
    }

    /** As {@link #countPresent(long[])}, for a range. */
    public int countPresent(long[] keys, int from, int to) {
        return WideBatches.each(table, Call.CONTAINS, keys, from, to, null, null);
    }

    /**
     * Looks up the keys, and returns how many are present. It drops those that have expired. Sets {@code results[i]} to
     * whether key {@code i} is present.
     */
    public int countPresent(long[] keys, boolean[] results) {
        return countPresent(keys, 0, requireNonNull(keys, "keys").length, results);
    }

    /** As {@link #countPresent(long[], boolean[])}, for a range. */
    public int countPresent(long[] keys, int from, int to, boolean[] results) {
        return WideBatches.each(table, Call.CONTAINS, keys, from, to, null, requireNonNull(results, "results"));
    }

    /**
     * Returns the number of keys that take memory: those that are present, and those that have expired but have not
     * been dropped yet. Call {@link #purge} first to count only the present keys. The result is exact when no write is
     * in progress.
     */
    public long size() {
        table.requireWindow();
        return table.count();
    }

    /** Returns whether {@link #size} is zero. So expired keys count here too, until they are dropped. */
    public boolean isEmpty() {
        table.requireWindow();
        return table.hasNoKeys();
    }

    /**
     * Removes every key that is present for the whole call, and those that have expired. It is not atomic, and works
     * even when the heap is full, if no other thread is writing.
     */
    public void clear() {
        table.removeEveryKey();
    }

    /**
     * Drops every key that has expired, and frees its memory. Writes also drop expired keys over time. So a set that
     * still gets writes frees its memory without this call. A segment whose keys have all expired goes with no
     * allocation, so this can relieve a full heap.
     */
    public void purge() {
        table.purge();
    }

    /**
     * Passes each key to the action, with its deadline, unless it had expired when the call began. It is a scan, as
     * {@link ConcurrentLongSet} describes. On the default clock, deadlines are given by the wall clock.
     */
    public void forEach(EntryConsumer action) {
        requireNonNull(action, "action");
        table.forEachPresent((key, deadline) -> action.accept(key.longKey(), deadline));
    }

    /** Returns a new set of the present keys that a scan sees, with their deadlines, on the same clock. */
    public ExpiringLongSet copy() {
        return copy(window());
    }

    /**
     * As {@link #copy()}, but on another clock. Keys that have expired by that one are left out.
     *
     * <p>For a checkpoint, pause the consumer, copy the set on a {@linkplain InstantSource#fixed fixed} clock, and save
     * the copy in the background. On the running clock, the save would leave out keys that expire meanwhile, which a
     * restart from the checkpoint still needs.
     */
    public ExpiringLongSet copy(InstantSource clock) {
        ExpiringLongSet copy = new ExpiringLongSet(window(), clock);
        copy.table.copyOf(table);
        return copy;
    }

    /**
     * As {@link #copy()}, but with another window. Each key keeps its beginning, and is left out if its new window has
     * ended. A key that never expires stays so.
     *
     * @throws IllegalArgumentException if the window is under a millisecond
     */
    public ExpiringLongSet copy(Duration window) {
        ExpiringLongSet copy = new ExpiringLongSet(window, table.clock());
        copy.table.copyOf(table);
        return copy;
    }

    /**
     * Writes the window, and each present key with its expiry time, at 16 bytes a key. Other threads may change the set
     * during the call; a key that they write may be left out. It flushes the stream, and does not close it.
     *
     * @throws IOException if writing fails; {@code readFrom} then rejects the partial output as truncated
     */
    public void writeTo(OutputStream out) throws IOException {
        table.writeTo(out);
    }

    /**
     * Reads a set that {@link #writeTo} wrote. The new set is on the default clock. Stored expiry times are
     * compared with the wall clock, and no key stays for more than one window from now.
     *
     * @throws IOException as {@link #readFrom(InputStream, InstantSource)} does
     */
    public static ExpiringLongSet readFrom(InputStream in) throws IOException {
        return readFrom(in, new SteadyClock());
    }

    /**
     * Reads a set that {@link #writeTo} wrote. The new set uses the given clock. Keys that have expired by that clock
     * are left out, and the others keep their expiry times. It reads no byte past the set's end, and does not close the
     * stream.
     *
     * @throws IOException as {@link RobinHoodLongSet#readFrom(InputStream)} does
     */
    public static ExpiringLongSet readFrom(InputStream in, InstantSource clock) throws IOException {
        ExpiringLongSet set = new ExpiringLongSet(ExpiringTable.ANY_WINDOW, clock);
        set.table.readFrom(in);
        return set;
    }

    @Override
    public String toString() {
        return "ExpiringLongSet[window=" + window() + ", size=" + size() + "]";
    }

    /** Stores what {@link #writeTo} does. The copy is on the default clock. */
    @Serial
    private Object writeReplace() {
        return SerialForm.of(this::writeTo);
    }

    /** Refuses a stream that bypasses the serial form. */
    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
