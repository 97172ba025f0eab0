package dev.sherwood.robinhood;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.sherwood.robinhood.internal.bulk.Batch;
import dev.sherwood.robinhood.internal.bulk.TextBatch;
import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.format.FromJson;
import dev.sherwood.robinhood.internal.scan.Cursor;
import dev.sherwood.robinhood.internal.scan.Scans;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Text;
import dev.sherwood.robinhood.internal.segment.Utf8;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.TextPairTable;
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
 * A lock-free map of strings to {@code long} values, with no object for an entry. Use it as an index from any key to a
 * row, or to count words. An entry takes its key's bytes, and about 34 more.
 *
 * <p>It takes keys, alone and in bulk, as a {@link RobinHoodStringSet} does. Every call that can store a value refuses
 * a key that is too long, or a {@code String} with half of a surrogate pair, and the others find it absent. Otherwise
 * each call has the contract of its namesake in {@link RobinHoodLongLongMap}: every {@code long} is a value, calls on
 * one key are linearizable and lock-free, and maps compare by identity.
 */
public final class RobinHoodStringLongMap implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredStringPairs table;

    /**
     * An action on a key, as a range of an array, and its value. The array is the scan's own, and is used again for the
     * next key.
     */
    @FunctionalInterface
    public interface EntryConsumer {
        /** Acts on one entry. */
        void accept(byte[] bytes, int from, int to, long value);
    }

    /**
     * A test of a key, as a range of an array, and its value. The array is the scan's own, and is used again for the
     * next key.
     */
    @FunctionalInterface
    public interface EntryPredicate {
        /** Tests one entry. */
        boolean test(byte[] bytes, int from, int to, long value);
    }

    /** Creates an empty map. It allocates no slots until it is used, and grows when 75% of its slots are in use. */
    public RobinHoodStringLongMap() {
        this(0);
    }

    /**
     * Creates a map with spare slots, for speed, as {@link RobinHoodLongSet#RobinHoodLongSet(long)} does. The bytes of
     * the keys are allocated as they come.
     */
    public RobinHoodStringLongMap(long expectedSize) {
        StoredStringPairs.Trial.run();
        table = new StoredStringPairs(Sizing.of(TextPairTable.TEXT_PAIRS, expectedSize), Tree.randomSeed());
    }

    /**
     * Creates a map with just enough slots, as {@link RobinHoodLongSet#RobinHoodLongSet(long, double)} does. A segment
     * (one part of the table) also splits when its keys' bytes need too many pages.
     */
    public RobinHoodStringLongMap(long expectedSize, double maxLoad) {
        StoredStringPairs.Trial.run();
        table = new StoredStringPairs(Sizing.of(TextPairTable.TEXT_PAIRS, expectedSize, maxLoad), Tree.randomSeed());
    }

    RobinHoodStringLongMap(StoredStringPairs table) {
        this.table = table;
    }

    @FromJson
    private RobinHoodStringLongMap(byte[] contents) {
        this();
        table.load(contents);
    }

    @JsonValue
    private byte[] contents() {
        return table.contents();
    }

    Tree table() {
        return table;
    }

    boolean write(Call call, String key, long expected, long operand) {
        return table.call(call, key, expected, operand) != 0;
    }

    /** Returns a key's value, or an empty result if the key is absent. */
    public OptionalLong find(String key) {
        byte[] bytes = Utf8.bytesOf(key);
        return bytes == null ? OptionalLong.empty() : find(bytes);
    }

    /** As {@link #find(String)}, for bytes. */
    public OptionalLong find(byte[] key) {
        return find(key, 0, key.length);
    }

    /** As {@link #find(String)}, for a range of bytes. */
    public OptionalLong find(byte[] key, int from, int to) {
        long range = Text.checkedRange(key, from, to);
        return table.find(table.hash(key, from, to), key, range);
    }

    /** Returns a key's value, or the fallback if it is absent. This is the fastest read. */
    public long getOrDefault(String key, long fallback) {
        return table.call(Call.GET, key, 0, fallback);
    }

    /** As {@link #getOrDefault(String, long)}, for bytes. */
    public long getOrDefault(byte[] key, long fallback) {
        return getOrDefault(key, 0, key.length, fallback);
    }

    /** As {@link #getOrDefault(String, long)}, for a range of bytes. */
    public long getOrDefault(byte[] key, int from, int to, long fallback) {
        return table.call(Call.GET, key, from, to, 0, fallback);
    }

    /** Returns whether a key is present. */
    public boolean containsKey(String key) {
        return table.call(Call.CONTAINS, key, 0, 0) != 0;
    }

    /** As {@link #containsKey(String)}, for bytes. */
    public boolean containsKey(byte[] key) {
        return containsKey(key, 0, key.length);
    }

    /** As {@link #containsKey(String)}, for a range of bytes. */
    public boolean containsKey(byte[] key, int from, int to) {
        return table.call(Call.CONTAINS, key, from, to, 0, 0) != 0;
    }

    /** Sets a key's value, and returns whether the key was absent. */
    public boolean put(String key, long value) {
        return table.call(Call.PUT, key, 0, value) != 0;
    }

    /** As {@link #put(String, long)}, for bytes. */
    public boolean put(byte[] key, long value) {
        return put(key, 0, key.length, value);
    }

    /** As {@link #put(String, long)}, for a range of bytes. */
    public boolean put(byte[] key, int from, int to, long value) {
        return table.call(Call.PUT, key, from, to, 0, value) != 0;
    }

    /** Adds a key with a value unless the key is present. Returns true if it added the key. */
    public boolean putIfAbsent(String key, long value) {
        return table.call(Call.PUT_IF_ABSENT, key, 0, value) != 0;
    }

    /** As {@link #putIfAbsent(String, long)}, for bytes. */
    public boolean putIfAbsent(byte[] key, long value) {
        return putIfAbsent(key, 0, key.length, value);
    }

    /** As {@link #putIfAbsent(String, long)}, for a range of bytes. */
    public boolean putIfAbsent(byte[] key, int from, int to, long value) {
        return table.call(Call.PUT_IF_ABSENT, key, from, to, 0, value) != 0;
    }

    /** Sets a key's value if the key is present. Returns true if it set the value. */
    public boolean replace(String key, long value) {
        return table.call(Call.REPLACE, key, 0, value) != 0;
    }

    /** As {@link #replace(String, long)}, for bytes. */
    public boolean replace(byte[] key, long value) {
        return replace(key, 0, key.length, value);
    }

    /** As {@link #replace(String, long)}, for a range of bytes. */
    public boolean replace(byte[] key, int from, int to, long value) {
        return table.call(Call.REPLACE, key, from, to, 0, value) != 0;
    }

    /** Sets a key's value if the key is present with the expected value. Returns true if it set the value. */
    public boolean compareAndSet(String key, long expected, long updated) {
        return table.call(Call.REPLACE_IF_EXPECTED, key, expected, updated) != 0;
    }

    /** As {@link #compareAndSet(String, long, long)}, for bytes. */
    public boolean compareAndSet(byte[] key, long expected, long updated) {
        return compareAndSet(key, 0, key.length, expected, updated);
    }

    /** As {@link #compareAndSet(String, long, long)}, for a range of bytes. */
    public boolean compareAndSet(byte[] key, int from, int to, long expected, long updated) {
        return table.call(Call.REPLACE_IF_EXPECTED, key, from, to, expected, updated) != 0;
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

    /** Removes a key if it has the expected value. Returns true if it removed the key. */
    public boolean remove(String key, long expected) {
        return table.call(Call.REMOVE_IF_EXPECTED, key, expected, 0) != 0;
    }

    /** As {@link #remove(String, long)}, for bytes. */
    public boolean remove(byte[] key, long expected) {
        return remove(key, 0, key.length, expected);
    }

    /** As {@link #remove(String, long)}, for a range of bytes. */
    public boolean remove(byte[] key, int from, int to, long expected) {
        return table.call(Call.REMOVE_IF_EXPECTED, key, from, to, expected, 0) != 0;
    }

    /** Sets a key's value, and returns the previous value, or an empty result if the key was absent. */
    public OptionalLong getAndPut(String key, long value) {
        return getAndPut(Utf8.storable(key), value);
    }

    /** As {@link #getAndPut(String, long)}, for bytes. */
    public OptionalLong getAndPut(byte[] key, long value) {
        return getAndPut(key, 0, key.length, value);
    }

    /** As {@link #getAndPut(String, long)}, for a range of bytes. */
    public OptionalLong getAndPut(byte[] key, int from, int to, long value) {
        long range = Text.storableRange(key, from, to);
        return table.getAnd(Call.PUT, table.hash(key, from, to), key, range, value);
    }

    /** Removes a key, and returns the value that it had, or an empty result if the key was absent. */
    public OptionalLong getAndRemove(String key) {
        byte[] bytes = Utf8.bytesOf(key);
        return bytes == null ? OptionalLong.empty() : getAndRemove(bytes);
    }

    /** As {@link #getAndRemove(String)}, for bytes. */
    public OptionalLong getAndRemove(byte[] key) {
        return getAndRemove(key, 0, key.length);
    }

    /** As {@link #getAndRemove(String)}, for a range of bytes. */
    public OptionalLong getAndRemove(byte[] key, int from, int to) {
        long range = Text.checkedRange(key, from, to);
        return table.getAnd(Call.REMOVE, table.hash(key, from, to), key, range, 0);
    }

    /** Adds to a key's value, and returns the sum. An absent key starts from zero, and a sum may wrap around. */
    public long addAndGet(String key, long delta) {
        return table.call(Call.ADD_AND_GET, key, 0, delta);
    }

    /** As {@link #addAndGet(String, long)}, for bytes. */
    public long addAndGet(byte[] key, long delta) {
        return addAndGet(key, 0, key.length, delta);
    }

    /** As {@link #addAndGet(String, long)}, for a range of bytes. */
    public long addAndGet(byte[] key, int from, int to, long delta) {
        return table.call(Call.ADD_AND_GET, key, from, to, 0, delta);
    }

    /** As {@link #addAndGet(String, long)}, but returns the previous value, which is zero for an absent key. */
    public long getAndAdd(String key, long delta) {
        return addAndGet(key, delta) - delta;
    }

    /** As {@link #getAndAdd(String, long)}, for bytes. */
    public long getAndAdd(byte[] key, long delta) {
        return getAndAdd(key, 0, key.length, delta);
    }

    /** As {@link #getAndAdd(String, long)}, for a range of bytes. */
    public long getAndAdd(byte[] key, int from, int to, long delta) {
        return addAndGet(key, from, to, delta) - delta;
    }

    /**
     * Stores {@code value} if the key is absent, and otherwise stores {@code function(oldValue, value)}. Returns the
     * new value. <b>The function may run more than once</b>, as in {@link RobinHoodLongLongMap#merge}.
     */
    public long merge(String key, long value, LongBinaryOperator function) {
        return merge(Utf8.storable(key), value, function);
    }

    /** As {@link #merge(String, long, LongBinaryOperator)}, for bytes. */
    public long merge(byte[] key, long value, LongBinaryOperator function) {
        return merge(key, 0, key.length, value, function);
    }

    /** As {@link #merge(String, long, LongBinaryOperator)}, for a range of bytes. */
    public long merge(byte[] key, int from, int to, long value, LongBinaryOperator function) {
        long range = Text.storableRange(key, from, to);
        return table.merge(table.hash(key, from, to), key, range, value, Objects.requireNonNull(function, "function"));
    }

    /** Stores the value of each key {@code i}, or the fallback if it is absent, in {@code values[i]}. */
    public void getAll(String[] keys, long[] values, long fallback) {
        getAll(keys, 0, TextBatch.keysIn(keys), values, fallback);
    }

    /** As {@link #getAll(String[], long[], long)}, for a range. */
    public void getAll(String[] keys, int from, int to, long[] values, long fallback) {
        TextBatch.of(keys, from, to).get(table, values, fallback);
    }

    /** As {@link #getAll(String[], long[], long)}, for a column. */
    public void getAll(byte[] bytes, int[] offsets, long[] values, long fallback) {
        getAll(bytes, offsets, 0, TextBatch.keysIn(offsets), values, fallback);
    }

    /** As {@link #getAll(String[], long[], long)}, for a range of a column. */
    public void getAll(byte[] bytes, int[] offsets, int from, int to, long[] values, long fallback) {
        TextBatch.of(bytes, offsets, from, to).get(table, values, fallback);
    }

    /**
     * Sets each key {@code i} to {@code values[i]}, in order, and returns how many keys were absent.
     *
     * @throws IllegalArgumentException if there are not as many values as keys; nothing changes
     */
    public int putAll(String[] keys, long[] values) {
        Batch.checkOneEach(TextBatch.keysIn(keys), values.length, "values");
        return putAll(keys, 0, TextBatch.keysIn(keys), values);
    }

    /** As {@link #putAll(String[], long[])}, for a range. */
    public int putAll(String[] keys, int from, int to, long[] values) {
        Batch.checkLength("values", Objects.requireNonNull(values, "values").length, to);
        return TextBatch.of(keys, from, to).each(table, Call.PUT, values, null);
    }

    /** As {@link #putAll(String[], long[])}, for a column. */
    public int putAll(byte[] bytes, int[] offsets, long[] values) {
        Batch.checkOneEach(TextBatch.keysIn(offsets), values.length, "values");
        return putAll(bytes, offsets, 0, TextBatch.keysIn(offsets), values);
    }

    /** As {@link #putAll(String[], long[])}, for a range of a column. */
    public int putAll(byte[] bytes, int[] offsets, int from, int to, long[] values) {
        Batch.checkLength("values", Objects.requireNonNull(values, "values").length, to);
        return TextBatch.of(bytes, offsets, from, to).each(table, Call.PUT, values, null);
    }

    /** Adds one to each key's value each time the key occurs, and returns how many keys were absent. */
    public int incrementAll(String[] keys) {
        return incrementAll(keys, 0, TextBatch.keysIn(keys));
    }

    /** As {@link #incrementAll(String[])}, for a range. */
    public int incrementAll(String[] keys, int from, int to) {
        return TextBatch.of(keys, from, to).each(table, Call.ADD, null, null);
    }

    /** As {@link #incrementAll(String[])}, for a column. */
    public int incrementAll(byte[] bytes, int[] offsets) {
        return incrementAll(bytes, offsets, 0, TextBatch.keysIn(offsets));
    }

    /** As {@link #incrementAll(String[])}, for a range of a column. */
    public int incrementAll(byte[] bytes, int[] offsets, int from, int to) {
        return TextBatch.of(bytes, offsets, from, to).each(table, Call.ADD, null, null);
    }

    /**
     * Returns the number of keys. It is exact when no write is in progress, and never less than the number of keys that
     * are present throughout the call.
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

    /** Passes the bytes of each key, and its value, to the action. It allocates nothing for an entry. */
    public void forEach(EntryConsumer action) {
        Objects.requireNonNull(action, "action");
        for (Cursor entry = new Cursor(table); entry.advance(); ) {
            action.accept(entry.bytes(), 0, entry.length(), entry.longValue());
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
            changed |= filter.test(entry.bytes(), 0, entry.length(), entry.longValue())
                    && table.removeAt(entry, Call.REMOVE_IF_EXPECTED);
        }
        return changed;
    }

    /** Returns a stream of the values, which starts its scan at its terminal operation and splits for parallel use. */
    public LongStream values() {
        return Scans.longs(table, false);
    }

    /**
     * Returns a live view with the contract of {@link RobinHoodLongLongMap#asMap}. Its iterators, any scan that gives
     * keys, and removals through its {@code values()} throw {@link IllegalStateException} at a key that is not UTF-8;
     * {@link #forEach} gives every entry.
     */
    public ConcurrentMap<String, Long> asMap() {
        return new StringPairView(this);
    }

    /**
     * Removes every key that is present for the whole call. It is not atomic, and works even when the heap is full, if
     * no other thread is writing.
     */
    public void clear() {
        table.removeEveryKey();
    }

    /** Returns a new map of what a scan sees. The copy has the same {@code maxLoad}, and reserves no room. */
    public RobinHoodStringLongMap copy() {
        StoredStringPairs copy = new StoredStringPairs(table.sizing().unreserved(), Tree.randomSeed());
        copy.addEach(table);
        return new RobinHoodStringLongMap(copy);
    }

    /**
     * Writes what a scan sees, at ten bytes more than each key's own. Other threads may change the map during the call.
     * It flushes the stream, and does not close it.
     *
     * @throws IOException if writing fails; {@code readFrom} then rejects the partial output as truncated
     */
    public void writeTo(OutputStream out) throws IOException {
        table.writeTo(out);
    }

    /**
     * Reads a map that {@link #writeTo} wrote. It reads no byte past the map's end, and does not close the stream.
     *
     * @throws IOException as {@link RobinHoodLongSet#readFrom(InputStream)} does
     */
    public static RobinHoodStringLongMap readFrom(InputStream in) throws IOException {
        return readFrom(in, 0, Sizing.DEFAULT_MAX_LOAD);
    }

    /**
     * As {@link #readFrom(InputStream)}, but the map is sized as by {@link #RobinHoodStringLongMap(long, double)}.
     *
     * @throws IllegalArgumentException as that constructor does; nothing has then been read
     */
    public static RobinHoodStringLongMap readFrom(InputStream in, long expectedSize, double maxLoad)
            throws IOException {
        RobinHoodStringLongMap map = new RobinHoodStringLongMap(expectedSize, maxLoad);
        map.table.readFrom(in);
        return map;
    }

    @Override
    public String toString() {
        return "RobinHoodStringLongMap[size=" + size() + "]";
    }

    /** Stores what {@link #writeTo} does. */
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
