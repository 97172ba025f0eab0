package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.internal.table.PairTable.PAIRS;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.sherwood.robinhood.internal.bulk.Batch;
import dev.sherwood.robinhood.internal.bulk.Cloning;
import dev.sherwood.robinhood.internal.bulk.Filling;
import dev.sherwood.robinhood.internal.bulk.Gatherer;
import dev.sherwood.robinhood.internal.bulk.PairBatches;
import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.format.Frames;
import dev.sherwood.robinhood.internal.format.FromJson;
import dev.sherwood.robinhood.internal.format.Header;
import dev.sherwood.robinhood.internal.scan.Cursor;
import dev.sherwood.robinhood.internal.scan.Scans;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.MultiKey;
import dev.sherwood.robinhood.internal.table.PairTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.OutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentMap;
import java.util.function.LongBinaryOperator;
import java.util.stream.LongStream;

/**
 * A lock-free map of {@code long} keys to {@code long} values, at sixteen bytes a slot. Every {@code long} is a legal
 * key and a legal value: absence is reported as a {@code boolean}, an {@link OptionalLong} or a fallback of your own.
 *
 * <p><b>Single keys.</b> Every operation on one key is linearizable and lock-free, even while the map resizes. What a
 * thread did before a write happens-before what another thread does after seeing that write. Methods that take and
 * return only primitives allocate memory only to resize the map, once for its counters, or when one write must move
 * thousands of neighbouring keys.
 *
 * <p><b>Several keys at once.</b> {@link #compareAndSetAll} and {@link #snapshot} are linearizable and lock-free as a
 * whole, for any combination of keys.
 *
 * <p><b>Bulk operations</b> ({@link #getAll}, {@code putAll}, {@link #loadAll}, {@link #incrementAll}, {@link #addAll}
 * and {@link #removeAll}) are atomic only key by key, and faster than single calls. They and the <b>scans</b> ({@link
 * #forEach}, {@link #entryCursor}, {@link #keys}, {@link #removeIf} and {@link #clear}) have the same contracts as
 * those of {@link ConcurrentLongSet}. {@link #loadAll}, {@link #incrementAll} and {@link #addAll} work like a set's
 * {@code addAll}: other threads may see different keys change in any order, and a call that fails may have made any
 * subset of its writes. A {@code putAll} of arrays writes in array order. A scan gives each key with a value that it
 * had at some moment of the scan.
 *
 * <p>After an {@link OutOfMemoryError} the map is still valid and usable, and the write that failed has not happened.
 * Maps compare by identity; {@link #asMap} compares by content.
 */
public final class RobinHoodLongLongMap implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** The most keys in one {@link #compareAndSetAll} or {@link #snapshot}, 2<sup>18</sup>. */
    public static final int MAX_ATOMIC_KEYS = MultiKey.MAX_KEYS;

    /** An action on a key and its value. */
    @FunctionalInterface
    public interface EntryConsumer {
        /** Acts on one entry. */
        void accept(long key, long value);
    }

    /** A test of a key and its value. */
    @FunctionalInterface
    public interface EntryPredicate {
        /** Tests one entry. */
        boolean test(long key, long value);
    }

    /**
     * A scan that you move forward by calling {@link #advance}. Only one thread may use it at a time. It starts before
     * the first entry.
     */
    public static final class EntryCursor {
        private final Cursor cursor;
        private boolean atEntry;

        private EntryCursor(Cursor cursor) {
            this.cursor = cursor;
        }

        /** Moves to the next entry, and returns whether there is one. */
        public boolean advance() {
            atEntry = false; // In case that throws.
            atEntry = cursor.advance();
            return atEntry;
        }

        /**
         * Returns the entry's key.
         *
         * @throws IllegalStateException unless the last {@link #advance} returned true
         */
        public long key() {
            return atEntry().longKey();
        }

        /**
         * Returns the value that the scan saw for the key.
         *
         * @throws IllegalStateException unless the last {@link #advance} returned true
         */
        public long value() {
            return atEntry().longValue();
        }

        private Cursor atEntry() {
            if (!atEntry) {
                throw new IllegalStateException("the cursor is at no entry: advance must have returned true");
            }
            return cursor;
        }
    }

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredPairs table;

    /** Creates an empty map. It allocates no slots until it is used, and grows when 75% of its slots are in use. */
    public RobinHoodLongLongMap() {
        this(0);
    }

    /** Creates a map with spare room, for speed, as {@link RobinHoodLongSet#RobinHoodLongSet(long)} does a set. */
    public RobinHoodLongLongMap(long expectedSize) {
        StoredPairs.Trial.run();
        table = new StoredPairs(Sizing.of(PAIRS, expectedSize), Tree.randomSeed());
    }

    /** Creates a map just large enough, as {@link RobinHoodLongSet#RobinHoodLongSet(long, double)} does a set. */
    public RobinHoodLongLongMap(long expectedSize, double maxLoad) {
        StoredPairs.Trial.run();
        table = new StoredPairs(Sizing.of(PAIRS, expectedSize, maxLoad), Tree.randomSeed());
    }

    RobinHoodLongLongMap(StoredPairs table) {
        this.table = table;
    }

    PairTable table() {
        return table;
    }

    @FromJson
    private RobinHoodLongLongMap(long[] contents) {
        this();
        table.load(contents);
    }

    @JsonValue
    private long[] contents() {
        return table.contents();
    }

    /** Returns a key's value, or an empty result if the key is absent. */
    public OptionalLong find(long key) {
        return table.find(table.hash(key), null, 0);
    }

    /** Returns a key's value, or the fallback if it is absent. This is the fastest read. */
    public long getOrDefault(long key, long fallback) {
        return table.getOrDefault(table.hash(key), fallback);
    }

    /** Returns whether a key is present. */
    public boolean containsKey(long key) {
        return table.containsHash(table.hash(key));
    }

    /** Sets a key's value, and returns whether the key was absent. */
    public boolean put(long key, long value) {
        return write(Call.PUT, key, 0, value);
    }

    /** Adds a key with a value unless the key is present. Returns true if it added the key. */
    public boolean putIfAbsent(long key, long value) {
        return write(Call.PUT_IF_ABSENT, key, 0, value);
    }

    /** Sets a key's value if the key is present. Returns true if it set the value. */
    public boolean replace(long key, long value) {
        return write(Call.REPLACE, key, 0, value);
    }

    /** Sets a key's value if the key is present with the expected value. Returns true if it set the value. */
    public boolean compareAndSet(long key, long expected, long updated) {
        return write(Call.REPLACE_IF_EXPECTED, key, expected, updated);
    }

    /** Removes a key, and returns whether it was present. */
    public boolean remove(long key) {
        return write(Call.REMOVE, key, 0, 0);
    }

    /** Removes a key if it has the expected value. Returns true if it removed the key. */
    public boolean remove(long key, long expected) {
        return write(Call.REMOVE_IF_EXPECTED, key, expected, 0);
    }

    boolean write(Call call, long key, long expected, long operand) {
        return table.write(call, table.hash(key), expected, operand) != 0;
    }

    /** Sets a key's value, and returns the previous value, or an empty result if the key was absent. */
    public OptionalLong getAndPut(long key, long value) {
        return table.getAnd(Call.PUT, table.hash(key), null, 0, value);
    }

    /** Removes a key, and returns the value that it had, or an empty result if the key was absent. */
    public OptionalLong getAndRemove(long key) {
        return table.getAnd(Call.REMOVE, table.hash(key), null, 0, 0);
    }

    /**
     * Adds to a key's value, and returns the sum. An absent key starts from zero. A key whose sum is zero is not
     * removed. A sum that overflows wraps around, as in an {@code AtomicLong}.
     */
    public long addAndGet(long key, long delta) {
        return table.write(Call.ADD_AND_GET, table.hash(key), 0, delta);
    }

    /** As {@link #addAndGet}, but returns the previous value, which is zero for an absent key. */
    public long getAndAdd(long key, long delta) {
        return addAndGet(key, delta) - delta;
    }

    /**
     * Stores {@code value} if the key is absent, and otherwise stores {@code function(oldValue, value)}. Returns the
     * new value.
     *
     * <p><b>The function may run more than once.</b> It runs again whenever the entry changes before the result can be
     * stored. Only one result is stored. If the function throws, nothing is written. The function may use the map, but
     * two functions that each write the other's key can make each other retry forever.
     *
     * @throws IllegalStateException from a write within the function, if the function keeps writing the key that is
     *     being merged
     */
    public long merge(long key, long value, LongBinaryOperator function) {
        return table.merge(table.hash(key), null, 0, value, Objects.requireNonNull(function, "function"));
    }

    /**
     * Sets each {@code keys[i]} to {@code updated[i]} in one atomic step, if every key is present with the value
     * {@code expected[i]}. The arrays are not changed or kept, and must not change during the call. The call starts
     * again if another write moves one of the entries within the table before the call finishes. So continuous writes
     * can delay a call with thousands of keys without limit.
     *
     * @return false only if some key was absent or had another value at some moment during the call
     * @throws IllegalArgumentException if a key is named twice, the lengths differ, or there are more than
     *     {@link #MAX_ATOMIC_KEYS} keys; nothing changes
     */
    public boolean compareAndSetAll(long[] keys, long[] expected, long[] updated) {
        return MultiKey.compareAndSet(table, keys, expected, updated);
    }

    /**
     * Returns the values that the keys had at one moment, with {@code ifAbsent} for each that was absent then. A key
     * may be named more than once. The call starts again if one of the entries, or the slots near an absent key, change
     * or move before the call finishes. So continuous writes can delay a snapshot of thousands of keys without limit.
     *
     * @throws IllegalArgumentException if there are more than {@link #MAX_ATOMIC_KEYS} keys
     */
    public long[] snapshot(long[] keys, long ifAbsent) {
        return MultiKey.snapshot(table, keys, ifAbsent);
    }

    /** Stores the value of each {@code keys[i]}, or the fallback if it is absent, in {@code values[i]}. */
    public void getAll(long[] keys, long[] values, long fallback) {
        getAll(keys, 0, keys.length, values, fallback);
    }

    /** As {@link #getAll(long[], long[], long)}, for a range of both arrays. */
    public void getAll(long[] keys, int from, int to, long[] values, long fallback) {
        PairBatches.get(table, keys, from, to, Objects.requireNonNull(values, "values"), fallback);
    }

    /**
     * Sets each {@code keys[i]} to {@code values[i]}, in order, and returns how many keys were absent.
     *
     * @throws IllegalArgumentException if the lengths differ; nothing changes
     */
    public int putAll(long[] keys, long[] values) {
        Batch.checkOneEach(keys.length, values.length, "values");
        return putAll(keys, 0, keys.length, values);
    }

    /** As {@link #putAll(long[], long[])}, for a range of both arrays. */
    public int putAll(long[] keys, int from, int to, long[] values) {
        return PairBatches.each(table, Call.PUT, keys, from, to, Objects.requireNonNull(values, "values"));
    }

    /**
     * As {@link #putAll(long[], long[])}, but it loads as {@link #addAll} does, in any order of keys. That is several
     * times as fast for large arrays. If a key occurs more than once, its last value wins.
     *
     * @throws IllegalArgumentException if the lengths differ; nothing changes
     */
    public int loadAll(long[] keys, long[] values) {
        Batch.checkOneEach(keys.length, values.length, "values");
        return loadAll(keys, 0, keys.length, values);
    }

    /** As {@link #loadAll(long[], long[])}, for a range of both arrays. */
    public int loadAll(long[] keys, int from, int to, long[] values) {
        return PairBatches.load(table, Call.PUT, keys, from, to, Objects.requireNonNull(values, "values"));
    }

    /**
     * Copies the entries that a scan of another map sees, and returns how many keys were absent. It first copies the
     * entries to arrays, in parts if the heap is short, and then writes them in any order. The other map may be this
     * same map.
     */
    public long putAll(RobinHoodLongLongMap other) {
        if (Objects.requireNonNull(other, "other") == this) {
            return 0;
        }
        return Gatherer.load(table, other.size(), entries -> other.forEach(entries::add));
    }

    /**
     * Returns a new map of the entries that a scan sees. The copy has the same {@code maxLoad}. It does not inherit
     * {@code expectedSize}, so it reserves no room.
     */
    public RobinHoodLongLongMap copy() {
        RobinHoodLongLongMap copy =
                new RobinHoodLongLongMap(new StoredPairs(table.sizing().unreserved(), table.seed()));
        if (!Cloning.tryCopy(table, copy.table)) {
            copy.putAll(this);
        }
        return copy;
    }

    /** Adds one to each key's value each time the key occurs in the array, and returns how many keys were absent. */
    public int incrementAll(long[] keys) {
        return incrementAll(keys, 0, keys.length);
    }

    /** As {@link #incrementAll(long[])}, for a range. */
    public int incrementAll(long[] keys, int from, int to) {
        return PairBatches.load(table, Call.ADD, keys, from, to, null);
    }

    /**
     * Adds each {@code deltas[i]} to the value of {@code keys[i]}, as {@link #addAndGet} does, and returns how many
     * keys were absent.
     *
     * @throws IllegalArgumentException if the lengths differ; nothing changes
     */
    public int addAll(long[] keys, long[] deltas) {
        Batch.checkOneEach(keys.length, deltas.length, "deltas");
        return addAll(keys, 0, keys.length, deltas);
    }

    /** As {@link #addAll(long[], long[])}, for a range of both arrays. */
    public int addAll(long[] keys, int from, int to, long[] deltas) {
        return PairBatches.load(table, Call.ADD, keys, from, to, Objects.requireNonNull(deltas, "deltas"));
    }

    /** Removes the keys, and returns how many were present. */
    public int removeAll(long[] keys) {
        return removeAll(keys, 0, keys.length);
    }

    /** Removes the keys in a range, and returns how many were present. */
    public int removeAll(long[] keys, int from, int to) {
        return PairBatches.each(table, Call.REMOVE, keys, from, to, null);
    }

    /**
     * Returns the number of keys. It is exact when no write is in progress, and never less than the number of keys
     * that are present throughout the call.
     */
    public long size() {
        return table.count();
    }

    /**
     * Returns whether there are no keys. The result is exact when no write is in progress, and is always false if some
     * key is present for the whole call.
     */
    public boolean isEmpty() {
        return table.hasNoKeys();
    }

    /** Returns a stream of the keys, which starts its scan at its terminal operation and splits for parallel use. */
    public LongStream keys() {
        return Scans.longs(table, true);
    }

    /**
     * Returns a stream of the values. It scans as {@link #keys} does. While the map is unchanged, the values come in
     * the same order as the keys.
     */
    public LongStream values() {
        return Scans.longs(table, false);
    }

    /**
     * Returns a live, serializable view that boxes its keys and values. It refuses null, and compares by content. A
     * function given to its {@code compute}, {@code computeIfPresent}, {@code merge} or {@code replaceAll} may run more
     * than once. It must not write the key that is being computed, or the call may never return.
     */
    public ConcurrentMap<Long, Long> asMap() {
        return new PairView(this);
    }

    /** Starts a scan of the entries. */
    public EntryCursor entryCursor() {
        return new EntryCursor(new Cursor(table));
    }

    /** Passes each entry to the action. */
    public void forEach(EntryConsumer action) {
        Objects.requireNonNull(action, "action");
        for (Cursor entry = new Cursor(table); entry.advance(); ) {
            action.accept(entry.longKey(), entry.longValue());
        }
    }

    /**
     * Removes each entry that the filter accepts, if the entry still has the value that the filter saw, and returns
     * whether this call removed any. It is not atomic.
     */
    public boolean removeIf(EntryPredicate filter) {
        Objects.requireNonNull(filter, "filter");
        boolean changed = false;
        for (Cursor entry = new Cursor(table); entry.advance(); ) {
            changed |= filter.test(entry.longKey(), entry.longValue()) && remove(entry.longKey(), entry.longValue());
        }
        return changed;
    }

    /**
     * Removes every key that is present for the whole call. It is not atomic, and works even when the heap is full, if
     * no other thread is writing.
     */
    public void clear() {
        if (!table.clearSegments()) {
            for (Cursor entry = new Cursor(table); entry.advance(); ) {
                remove(entry.longKey());
            }
        }
    }

    /**
     * Writes the entries that a scan sees, at sixteen bytes each. Other threads may change the map during the call, and
     * are not blocked. So the output is not a snapshot: it may contain some, but not all, of the changes of one
     * {@link #compareAndSetAll}. This method flushes the stream, and does not close it.
     *
     * @throws IOException if writing fails; {@code readFrom} then rejects the partial output as truncated
     */
    public void writeTo(OutputStream out) throws IOException {
        Header.write(out, StoredPairs.KIND);
        Frames frames = new Frames(2);
        for (Cursor entry = new Cursor(table); entry.advance(); ) {
            frames.write(out, entry.longKey()).write(out, entry.longValue());
        }
        frames.finish(out);
    }

    /**
     * Reads a map that {@link #writeTo} wrote. The result has the default sizing, as from the constructor with no
     * arguments. It reads no byte past the map's end, and does not close the stream. It takes memory only for entries
     * that have passed their checksum.
     *
     * @throws IOException as {@link RobinHoodLongSet#readFrom(InputStream)} does
     */
    public static RobinHoodLongLongMap readFrom(InputStream in) throws IOException {
        return readFrom(in, 0, Sizing.DEFAULT_MAX_LOAD);
    }

    /**
     * As {@link #readFrom(InputStream)}, but the map is sized as by {@link #RobinHoodLongLongMap(long, double)}. A
     * stream holds no sizing, so use this to bring a presized map back in the memory that it had.
     *
     * @throws IllegalArgumentException as that constructor does; nothing has then been read
     */
    public static RobinHoodLongLongMap readFrom(InputStream in, long expectedSize, double maxLoad) throws IOException {
        RobinHoodLongLongMap map = new RobinHoodLongLongMap(expectedSize, maxLoad);
        Kinds.expect(in, StoredPairs.KIND);
        Filling.read(in, map.table);
        return map;
    }

    /** Stores the entries that a scan sees, and not the sizing. */
    @Serial
    private Object writeReplace() {
        return SerialForm.of(this::writeTo);
    }

    /** Refuses a stream that bypasses the serial form. */
    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }

    @Override
    public String toString() {
        return "RobinHoodLongLongMap[size=" + size() + "]";
    }
}
