package dev.sherwood.robinhood;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.sherwood.robinhood.internal.bulk.Batch;
import dev.sherwood.robinhood.internal.bulk.TextBatch;
import dev.sherwood.robinhood.internal.format.FromJson;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.SteadyClock;
import dev.sherwood.robinhood.internal.table.Table;
import dev.sherwood.robinhood.internal.table.TimedTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.OutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Objects;

/**
 * A lock-free set of strings, each of which expires after a fixed time, called the <em>window</em>. It has the contract
 * of an {@link ExpiringLongSet}, and takes keys, alone and in bulk, as a {@link RobinHoodStringSet} does.
 */
public final class ExpiringStringSet implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredStringDeadlines table;

    /**
     * Takes a key and its deadline. The key is a range of an array. The array is the scan's own, and is used again for
     * the next key.
     */
    @FunctionalInterface
    public interface EntryConsumer {
        /**
         * Takes a key, and the first time at which it is absent, in milliseconds since 1970. That is
         * {@link Long#MAX_VALUE} if it never expires.
         */
        void accept(byte[] bytes, int from, int to, long deadline);
    }

    /** Creates an empty set on the default clock, as {@link ExpiringLongSet#ExpiringLongSet(Duration)} does. */
    public ExpiringStringSet(Duration window) {
        this(window, new SteadyClock());
    }

    /** Creates an empty set, as {@link ExpiringLongSet#ExpiringLongSet(Duration, InstantSource)} does. */
    public ExpiringStringSet(Duration window, InstantSource clock) {
        StoredStringDeadlines.Trial.run();
        table = new StoredStringDeadlines(Sizing.of(TimedTable.TIMED_TEXTS, 0), Table.randomSeed(), window, clock);
    }

    ExpiringStringSet(StoredStringDeadlines table) {
        this.table = table;
    }

    /** For serializers. The set refuses every call until one has given it its contents. */
    private ExpiringStringSet() {
        StoredStringDeadlines.Trial.run();
        table = new StoredStringDeadlines();
    }

    @FromJson
    private ExpiringStringSet(byte[] contents) {
        this();
        table.load(contents);
    }

    @JsonValue
    private byte[] contents() {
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
    public boolean add(String key) {
        return table.call(Call.PUT_IF_ABSENT, key, 0, 0) != 0;
    }

    /** As {@link #add(String)}, for bytes. */
    public boolean add(byte[] key) {
        return add(key, 0, key.length);
    }

    /** As {@link #add(String)}, for a range of bytes. */
    public boolean add(byte[] key, int from, int to) {
        return table.call(Call.PUT_IF_ABSENT, key, from, to, 0, 0) != 0;
    }

    /**
     * Adds a key by the time of its event, and returns true unless the event is a repeat. See
     * {@link ExpiringLongSet#addAt}.
     */
    public boolean addAt(String key, long epochMillis) {
        return table.call(Call.PUT_AT, key, 0, epochMillis) != 0;
    }

    /** As {@link #addAt(String, long)}, for bytes. */
    public boolean addAt(byte[] key, long epochMillis) {
        return addAt(key, 0, key.length, epochMillis);
    }

    /** As {@link #addAt(String, long)}, for a range of bytes. */
    public boolean addAt(byte[] key, int from, int to, long epochMillis) {
        return table.call(Call.PUT_AT, key, from, to, 0, epochMillis) != 0;
    }

    /**
     * Adds a key, or restarts its window if it is present. Either way, the key expires one window from now. Returns
     * true if the key was absent or had expired.
     */
    public boolean renew(String key) {
        return table.call(Call.PUT, key, 0, 0) != 0;
    }

    /** As {@link #renew(String)}, for bytes. */
    public boolean renew(byte[] key) {
        return renew(key, 0, key.length);
    }

    /** As {@link #renew(String)}, for a range of bytes. */
    public boolean renew(byte[] key, int from, int to) {
        return table.call(Call.PUT, key, from, to, 0, 0) != 0;
    }

    /** Removes a key, and returns whether it was present. */
    public boolean remove(String key) {
        return table.call(Call.REMOVE, key, 0, 0) != 0;
    }

    /** As {@link #remove(String)}, for bytes. */
    public boolean remove(byte[] key) {
        return remove(key, 0, key.length);
    }

    /** As {@link #remove(String)}, for a range of bytes. */
    public boolean remove(byte[] key, int from, int to) {
        return table.call(Call.REMOVE, key, from, to, 0, 0) != 0;
    }

    /** Returns whether a key is present. If the key has expired, this call drops it and returns false. */
    public boolean contains(String key) {
        return table.call(Call.CONTAINS, key, 0, 0) != 0;
    }

    /** As {@link #contains(String)}, for bytes. */
    public boolean contains(byte[] key) {
        return contains(key, 0, key.length);
    }

    /** As {@link #contains(String)}, for a range of bytes. */
    public boolean contains(byte[] key, int from, int to) {
        return table.call(Call.CONTAINS, key, from, to, 0, 0) != 0;
    }

    /** Adds the keys, and returns how many were absent. */
    public int addAll(String[] keys) {
        return addAll(keys, 0, TextBatch.keysIn(keys));
    }

    /** As {@link #addAll(String[])}, for a range. */
    public int addAll(String[] keys, int from, int to) {
        return TextBatch.of(keys, from, to).each(table, Call.PUT_IF_ABSENT, null, null);
    }

    /** Adds the keys, and returns how many were absent. Sets {@code results[i]} to whether key {@code i} was absent. */
    public int addAll(String[] keys, boolean[] results) {
        return addAll(keys, 0, TextBatch.keysIn(keys), results);
    }

    /** As {@link #addAll(String[], boolean[])}, for a range. */
    public int addAll(String[] keys, int from, int to, boolean[] results) {
        return TextBatch.of(keys, from, to)
                .each(table, Call.PUT_IF_ABSENT, null, Objects.requireNonNull(results, "results"));
    }

    /** As {@link #addAll(String[])}, for a column. */
    public int addAll(byte[] bytes, int[] offsets) {
        return addAll(bytes, offsets, 0, TextBatch.keysIn(offsets));
    }

    /** As {@link #addAll(String[])}, for a range of a column. */
    public int addAll(byte[] bytes, int[] offsets, int from, int to) {
        return TextBatch.of(bytes, offsets, from, to).each(table, Call.PUT_IF_ABSENT, null, null);
    }

    /** As {@link #addAll(String[], boolean[])}, for a column. */
    public int addAll(byte[] bytes, int[] offsets, boolean[] results) {
        return addAll(bytes, offsets, 0, TextBatch.keysIn(offsets), results);
    }

    /** As {@link #addAll(String[], boolean[])}, for a range of a column. */
    public int addAll(byte[] bytes, int[] offsets, int from, int to, boolean[] results) {
        return TextBatch.of(bytes, offsets, from, to)
                .each(table, Call.PUT_IF_ABSENT, null, Objects.requireNonNull(results, "results"));
    }

    /**
     * Adds each key {@code i} at the time {@code epochMillis[i]}, in order, and returns how many events were not
     * repeats. Sets {@code results[i]} to what {@code addAt} would return.
     *
     * @throws IllegalArgumentException if there are not as many times as keys; nothing changes
     * @throws IllegalStateException if the set is on the default clock
     */
    public int addAllAt(String[] keys, long[] epochMillis, boolean[] results) {
        Batch.checkOneEach(TextBatch.keysIn(keys), epochMillis.length, "times");
        return addAllAt(keys, 0, epochMillis.length, epochMillis, results);
    }

    /** As {@link #addAllAt(String[], long[], boolean[])}, for a range. */
    public int addAllAt(String[] keys, int from, int to, long[] epochMillis, boolean[] results) {
        long[] times = table.checkTimes(epochMillis, to);
        return TextBatch.of(keys, from, to).each(table, Call.PUT_AT, times, Objects.requireNonNull(results, "results"));
    }

    /** As {@link #addAllAt(String[], long[], boolean[])}, for a column. */
    public int addAllAt(byte[] bytes, int[] offsets, long[] epochMillis, boolean[] results) {
        Batch.checkOneEach(TextBatch.keysIn(offsets), epochMillis.length, "times");
        return addAllAt(bytes, offsets, 0, epochMillis.length, epochMillis, results);
    }

    /** As {@link #addAllAt(String[], long[], boolean[])}, for a range of a column. */
    public int addAllAt(byte[] bytes, int[] offsets, int from, int to, long[] epochMillis, boolean[] results) {
        long[] times = table.checkTimes(epochMillis, to);
        return TextBatch.of(bytes, offsets, from, to)
                .each(table, Call.PUT_AT, times, Objects.requireNonNull(results, "results"));
    }

    /** Removes the keys, and returns how many were present. */
    public int removeAll(String[] keys) {
        return removeAll(keys, 0, TextBatch.keysIn(keys));
    }

    /** As {@link #removeAll(String[])}, for a range. */
    public int removeAll(String[] keys, int from, int to) {
        return TextBatch.of(keys, from, to).each(table, Call.REMOVE, null, null);
    }

    /**
     * Removes the keys, and returns how many were present. Sets {@code results[i]} to whether key {@code i} was
     * present.
     */
    public int removeAll(String[] keys, boolean[] results) {
        return removeAll(keys, 0, TextBatch.keysIn(keys), results);
    }

    /** As {@link #removeAll(String[], boolean[])}, for a range. */
    public int removeAll(String[] keys, int from, int to, boolean[] results) {
        return TextBatch.of(keys, from, to).each(table, Call.REMOVE, null, Objects.requireNonNull(results, "results"));
    }

    /** As {@link #removeAll(String[])}, for a column. */
    public int removeAll(byte[] bytes, int[] offsets) {
        return removeAll(bytes, offsets, 0, TextBatch.keysIn(offsets));
    }

    /** As {@link #removeAll(String[])}, for a range of a column. */
    public int removeAll(byte[] bytes, int[] offsets, int from, int to) {
        return TextBatch.of(bytes, offsets, from, to).each(table, Call.REMOVE, null, null);
    }

    /** As {@link #removeAll(String[], boolean[])}, for a column. */
    public int removeAll(byte[] bytes, int[] offsets, boolean[] results) {
        return removeAll(bytes, offsets, 0, TextBatch.keysIn(offsets), results);
    }

    /** As {@link #removeAll(String[], boolean[])}, for a range of a column. */
    public int removeAll(byte[] bytes, int[] offsets, int from, int to, boolean[] results) {
        return TextBatch.of(bytes, offsets, from, to)
                .each(table, Call.REMOVE, null, Objects.requireNonNull(results, "results"));
    }

    /** Looks up the keys, and returns how many are present. It drops those that have expired. */
    public int countPresent(String[] keys) {
        return countPresent(keys, 0, TextBatch.keysIn(keys));
    }

    /** As {@link #countPresent(String[])}, for a range. */
    public int countPresent(String[] keys, int from, int to) {
        return TextBatch.of(keys, from, to).each(table, Call.CONTAINS, null, null);
    }

    /**
     * Looks up the keys, and returns how many are present. It drops those that have expired. Sets {@code results[i]} to
     * whether key {@code i} is present.
     */
    public int countPresent(String[] keys, boolean[] results) {
        return countPresent(keys, 0, TextBatch.keysIn(keys), results);
    }

    /** As {@link #countPresent(String[], boolean[])}, for a range. */
    public int countPresent(String[] keys, int from, int to, boolean[] results) {
        return TextBatch.of(keys, from, to)
                .each(table, Call.CONTAINS, null, Objects.requireNonNull(results, "results"));
    }

    /** As {@link #countPresent(String[])}, for a column. */
    public int countPresent(byte[] bytes, int[] offsets) {
        return countPresent(bytes, offsets, 0, TextBatch.keysIn(offsets));
    }

    /** As {@link #countPresent(String[])}, for a range of a column. */
    public int countPresent(byte[] bytes, int[] offsets, int from, int to) {
        return TextBatch.of(bytes, offsets, from, to).each(table, Call.CONTAINS, null, null);
    }

    /** As {@link #countPresent(String[], boolean[])}, for a column. */
    public int countPresent(byte[] bytes, int[] offsets, boolean[] results) {
        return countPresent(bytes, offsets, 0, TextBatch.keysIn(offsets), results);
    }

    /** As {@link #countPresent(String[], boolean[])}, for a range of a column. */
    public int countPresent(byte[] bytes, int[] offsets, int from, int to, boolean[] results) {
        return TextBatch.of(bytes, offsets, from, to)
                .each(table, Call.CONTAINS, null, Objects.requireNonNull(results, "results"));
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
        Objects.requireNonNull(action, "action");
        table.forEachPresent((key, deadline) -> action.accept(key.bytes(), 0, key.length(), deadline));
    }

    /** Returns a new set of the present keys that a scan sees, with their deadlines, on the same clock. */
    public ExpiringStringSet copy() {
        return copy(window());
    }

    /** As {@link #copy()}, but on another clock. Keys that have expired by that one are left out. */
    public ExpiringStringSet copy(InstantSource clock) {
        ExpiringStringSet copy = new ExpiringStringSet(window(), clock);
        copy.table.copyOf(table);
        return copy;
    }

    /**
     * As {@link #copy()}, but with another window. Each key keeps its beginning, and is left out if its new window has
     * ended. A key that never expires stays so.
     *
     * @throws IllegalArgumentException if the window is under a millisecond
     */
    public ExpiringStringSet copy(Duration window) {
        ExpiringStringSet copy = new ExpiringStringSet(window, table.clock());
        copy.table.copyOf(table);
        return copy;
    }

    /**
     * Writes the window, and each present key with its expiry time, at ten bytes more than its own. Other threads may
     * change the set during the call; a key that they write may be left out. It flushes the stream, and does not close
     * it.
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
    public static ExpiringStringSet readFrom(InputStream in) throws IOException {
        return readFrom(in, new SteadyClock());
    }

    /**
     * Reads a set that {@link #writeTo} wrote. The new set uses the given clock. Keys that have expired by that clock
     * are left out, and the others keep their expiry times. It reads no byte past the set's end, and does not close the
     * stream.
     *
     * @throws IOException as {@link RobinHoodLongSet#readFrom(InputStream)} does
     */
    public static ExpiringStringSet readFrom(InputStream in, InstantSource clock) throws IOException {
        ExpiringStringSet set = new ExpiringStringSet(ExpiringTable.ANY_WINDOW, clock);
        set.table.readFrom(in);
        return set;
    }

    @Override
    public String toString() {
        return "ExpiringStringSet[window=" + window() + ", size=" + size() + "]";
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
