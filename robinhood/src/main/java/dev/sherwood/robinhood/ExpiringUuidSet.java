package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.internal.table.TimedTable.TIMED_UUIDS;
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
import java.util.UUID;

/**
 * A lock-free set of 128-bit keys, each of which expires after a fixed time, called the <em>window</em>. It has the
 * contract of an {@link ExpiringLongSet}, and takes keys as a {@link RobinHoodUuidSet} does. A bulk call takes an array
 * with two {@code long}s for each key, high half first. Its range and its results count keys, not array elements.
 */
public final class ExpiringUuidSet implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredDeadlines.OfUuids table;

    /** Takes a key and its deadline. */
    @FunctionalInterface
    public interface EntryConsumer {
        /**
         * Takes a key, and the first time at which it is absent, in milliseconds since 1970. That is
         * {@link Long#MAX_VALUE} if it never expires.
         */
        void accept(long high, long low, long deadline);
    }

    /** Creates an empty set on the default clock, as {@link ExpiringLongSet#ExpiringLongSet(Duration)} does. */
    public ExpiringUuidSet(Duration window) {
        this(window, new SteadyClock());
    }

    /** Creates an empty set, as {@link ExpiringLongSet#ExpiringLongSet(Duration, InstantSource)} does. */
    public ExpiringUuidSet(Duration window, InstantSource clock) {
        StoredDeadlines.Trial.run();
        table = new StoredDeadlines.OfUuids(Sizing.of(TIMED_UUIDS, 0), Table.randomSeed(), window, clock);
    }

    ExpiringUuidSet(StoredDeadlines.OfUuids table) {
        this.table = table;
    }

    /** For serializers. The set refuses every call until one has given it its contents. */
    private ExpiringUuidSet() {
        StoredDeadlines.Trial.run();
        table = new StoredDeadlines.OfUuids();
    }

    @FromJson
    private ExpiringUuidSet(long[] contents) {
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
    public boolean add(UUID key) {
        return add(requireNonNull(key, "key").getMostSignificantBits(), key.getLeastSignificantBits());
    }

    /** As {@link #add(UUID)}, for the two halves of a key. */
    public boolean add(long high, long low) {
        return table.call(TIMED_UUIDS, Call.PUT_IF_ABSENT, table.hash(high, low), low, 0);
    }

    /**
     * Adds a key by the time of its event, and returns true unless the event is a repeat. See
     * {@link ExpiringLongSet#addAt}.
     */
    public boolean addAt(UUID key, long epochMillis) {
        return addAt(requireNonNull(key, "key").getMostSignificantBits(), key.getLeastSignificantBits(), epochMillis);
    }

    /** As {@link #addAt(UUID, long)}, for the two halves of a key. */
    public boolean addAt(long high, long low, long epochMillis) {
        return table.call(TIMED_UUIDS, Call.PUT_AT, table.hash(high, low), low, epochMillis);
    }

    /**
     * Adds a key, or restarts its window if it is present. Either way, the key expires one window from now. Returns
     * true if the key was absent or had expired.
     */
    public boolean renew(UUID key) {
        return renew(requireNonNull(key, "key").getMostSignificantBits(), key.getLeastSignificantBits());
    }

    /** As {@link #renew(UUID)}, for the two halves of a key. */
    public boolean renew(long high, long low) {
        return table.call(TIMED_UUIDS, Call.PUT, table.hash(high, low), low, 0);
    }

    /** Removes a key, and returns whether it was present. */
    public boolean remove(UUID key) {
        return remove(requireNonNull(key, "key").getMostSignificantBits(), key.getLeastSignificantBits());
    }

    /** Removes a key, and returns whether it was present. */
    public boolean remove(long high, long low) {
        return table.call(TIMED_UUIDS, Call.REMOVE, table.hash(high, low), low, 0);
    }

    /** Returns whether a key is present. If the key has expired, this call drops it and returns false. */
    public boolean contains(UUID key) {
        return contains(requireNonNull(key, "key").getMostSignificantBits(), key.getLeastSignificantBits());
    }

    /** Returns whether a key is present. If the key has expired, this call drops it and returns false. */
    public boolean contains(long high, long low) {
        return table.call(TIMED_UUIDS, Call.CONTAINS, table.hash(high, low), low, 0);
    }

    /** Adds the keys, and returns how many were absent. */
    public int addAll(long[] pairs) {
        return addAll(pairs, 0, WideBatches.keysIn(pairs));
    }

    /** Adds the keys in a range, and returns how many were absent. */
    public int addAll(long[] pairs, int from, int to) {
        return WideBatches.each(table, Call.PUT_IF_ABSENT, pairs, from, to, null, null);
    }

    /** Adds the keys, and returns how many were absent. Sets {@code results[i]} to whether key {@code i} was absent. */
    public int addAll(long[] pairs, boolean[] results) {
        return addAll(pairs, 0, WideBatches.keysIn(pairs), results);
    }

    /** As {@link #addAll(long[], boolean[])}, for a range. */
    public int addAll(long[] pairs, int from, int to, boolean[] results) {
        return WideBatches.each(table, Call.PUT_IF_ABSENT, pairs, from, to, null, requireNonNull(results, "results"));
    }

    /**
     * Adds each key {@code i} at the time {@code epochMillis[i]}, in order, and returns how many events were not
     * repeats. Sets {@code results[i]} to what {@code addAt} would return.
     *
     * @throws IllegalArgumentException if there are not as many times as keys; nothing changes
     * @throws IllegalStateException if the set is on the default clock
     */
    public int addAllAt(long[] pairs, long[] epochMillis, boolean[] results) {
        Batch.checkOneEach(WideBatches.keysIn(pairs), epochMillis.length, "times");
        return addAllAt(pairs, 0, epochMillis.length, epochMillis, results);
    }

    /** As {@link #addAllAt(long[], long[], boolean[])}, for a range. */
    public int addAllAt(long[] pairs, int from, int to, long[] epochMillis, boolean[] results) {
        long[] times = table.checkTimes(epochMillis, to);
        return WideBatches.each(table, Call.PUT_AT, pairs, from, to, times, requireNonNull(results, "results"));
    }

    /** Removes the keys, and returns how many were present. */
    public int removeAll(long[] pairs) {
        return removeAll(pairs, 0, WideBatches.keysIn(pairs));
    }

    /** As {@link #removeAll(long[])}, for a range. */
    public int removeAll(long[] pairs, int from, int to) {
        return WideBatches.each(table, Call.REMOVE, pairs, from, to, null, null);
    }

    /**
     * Removes the keys, and returns how many were present. Sets {@code results[i]} to whether key {@code i} was
     * present.
     */
    public int removeAll(long[] pairs, boolean[] results) {
        return removeAll(pairs, 0, WideBatches.keysIn(pairs), results);
    }

    /** As {@link #removeAll(long[], boolean[])}, for a range. */
    public int removeAll(long[] pairs, int from, int to, boolean[] results) {
        return WideBatches.each(table, Call.REMOVE, pairs, from, to, null, requireNonNull(results, "results"));
    }

    /** Looks up the keys, and returns how many are present. It drops those that have expired. */
    public int countPresent(long[] pairs) {
        return countPresent(pairs, 0, WideBatches.keysIn(pairs));
    }

    /** As {@link #countPresent(long[])}, for a range. */
    public int countPresent(long[] pairs, int from, int to) {
        return WideBatches.each(table, Call.CONTAINS, pairs, from, to, null, null);
    }

    /**
     * Looks up the keys, and returns how many are present. It drops those that have expired. Sets {@code results[i]} to
     * whether key {@code i} is present.
     */
    public int countPresent(long[] pairs, boolean[] results) {
        return countPresent(pairs, 0, WideBatches.keysIn(pairs), results);
    }

    /** As {@link #countPresent(long[], boolean[])}, for a range. */
    public int countPresent(long[] pairs, int from, int to, boolean[] results) {
        return WideBatches.each(table, Call.CONTAINS, pairs, from, to, null, requireNonNull(results, "results"));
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
        table.forEachPresent((key, deadline) -> action.accept(key.high(), key.low(), deadline));
    }

    /** Returns a new set of the present keys that a scan sees, with their deadlines, on the same clock. */
    public ExpiringUuidSet copy() {
        return copy(window());
    }

    /** As {@link #copy()}, but on another clock. Keys that have expired by that one are left out. */
    public ExpiringUuidSet copy(InstantSource clock) {
        ExpiringUuidSet copy = new ExpiringUuidSet(window(), clock);
        copy.table.copyOf(table);
        return copy;
    }

    /**
     * As {@link #copy()}, but with another window. Each key keeps its beginning, and is left out if its new window has
     * ended. A key that never expires stays so.
     *
     * @throws IllegalArgumentException if the window is under a millisecond
     */
    public ExpiringUuidSet copy(Duration window) {
        ExpiringUuidSet copy = new ExpiringUuidSet(window, table.clock());
        copy.table.copyOf(table);
        return copy;
    }

    /**
     * Writes the window, and each present key with its expiry time, at 24 bytes a key. Other threads may change the set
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
    public static ExpiringUuidSet readFrom(InputStream in) throws IOException {
        return readFrom(in, new SteadyClock());
    }

    /**
     * Reads a set that {@link #writeTo} wrote. The new set uses the given clock. Keys that have expired by that clock
     * are left out, and the others keep their expiry times. It reads no byte past the set's end, and does not close the
     * stream.
     *
     * @throws IOException as {@link RobinHoodLongSet#readFrom(InputStream)} does
     */
    public static ExpiringUuidSet readFrom(InputStream in, InstantSource clock) throws IOException {
        ExpiringUuidSet set = new ExpiringUuidSet(ExpiringTable.ANY_WINDOW, clock);
        set.table.readFrom(in);
        return set;
    }

    @Override
    public String toString() {
        return "ExpiringUuidSet[window=" + window() + ", size=" + size() + "]";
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
