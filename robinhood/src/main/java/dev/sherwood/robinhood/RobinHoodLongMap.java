package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.internal.core.InHash.KEY;
import static dev.sherwood.robinhood.internal.objects.Condition.ALWAYS;
import static dev.sherwood.robinhood.internal.objects.Condition.IF_ABSENT;
import static dev.sherwood.robinhood.internal.objects.Condition.IF_PRESENT;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.sherwood.robinhood.internal.bulk.Batch;
import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.format.FromJson;
import dev.sherwood.robinhood.internal.objects.EntryCursor;
import dev.sherwood.robinhood.internal.objects.EntryTable;
import dev.sherwood.robinhood.internal.objects.Flight;
import dev.sherwood.robinhood.internal.objects.Room;
import dev.sherwood.robinhood.internal.scan.Scans;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free map of {@code long} keys to objects, with the methods of {@link ConcurrentMap} on unboxed keys. <b>A
 * function given to {@link #compute}, {@link #computeIfAbsent}, {@link #computeIfPresent}, {@link #merge} or
 * {@link #replaceAll} may run more than once under contention</b>, though only one result is ever stored.
 *
 * <p>Every {@code long} is a legal key. Null is never a value, and is refused with a {@link NullPointerException}. A
 * result of null means "no value"; each method says whether that is before or after the call. Otherwise the contract is
 * that of {@link RobinHoodMap}: operations on one key are linearizable, all but {@link #getOrCreate} are lock-free, and
 * scans block no writer. Maps compare by identity; {@link #asMap} compares by content.
 *
 * @param <V> the type of the values
 */
public final class RobinHoodLongMap<V> implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /**
     * An action on a key and its value.
     *
     * @param <V> the type of the value
     */
    @FunctionalInterface
    public interface EntryConsumer<V> {
        /** Acts on one entry. */
        void accept(long key, V value);
    }

    /**
     * A test of a key and its value.
     *
     * @param <V> the type of the value
     */
    @FunctionalInterface
    public interface EntryPredicate<V> {
        /** Tests one entry. */
        boolean test(long key, V value);
    }

    /**
     * A function of a key and its value.
     *
     * @param <V> the type of the value
     * @param <R> the type of the result
     */
    @FunctionalInterface
    public interface EntryFunction<V extends @Nullable Object, R extends @Nullable Object> {
        /** Returns the key's new value. */
        R apply(long key, V value);
    }

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredEntries<Map<Long, V>, V> table;

    /** Creates an empty map. It allocates no slots until it is used, and grows when 75% of its slots are in use. */
    public RobinHoodLongMap() {
        this(0);
    }

    /** Creates a map with spare room, for speed, as {@link RobinHoodMap#RobinHoodMap(long)} does. */
    public RobinHoodLongMap(long expectedSize) {
        MapRehearsal.ofLongs();
        table = new StoredEntries<>(Room.of(expectedSize), Tree.randomSeed());
    }

    /** Creates a map that is just large enough, as {@link RobinHoodMap#RobinHoodMap(long, double)} does. */
    public RobinHoodLongMap(long expectedSize, double maxLoad) {
        MapRehearsal.ofLongs();
        table = new StoredEntries<>(Room.of(expectedSize, maxLoad), Tree.randomSeed());
    }

    RobinHoodLongMap(StoredEntries<Map<Long, V>, V> table) {
        this.table = table;
    }

    EntryTable<V> table() {
        return table;
    }

    /** Not a constructor: a user's javac would open the parameter's class, and warn of its annotations. */
    @FromJson
    private static <V> RobinHoodLongMap<V> fromJson(JsonEntries<V> contents) {
        RobinHoodLongMap<V> map = new RobinHoodLongMap<>();
        map.table.load(contents.entries);
        return map;
    }

    @JsonValue
    private JsonEntries.Untyped<V> contents() {
        return new JsonEntries.Untyped<>(asMap());
    }

    /** Returns a key's value, or null if it is absent. */
    public @Nullable V get(long key) {
        return table.find(key, KEY);
    }

    /** Returns a key's value, or the fallback if it is absent. */
    public V getOrDefault(long key, V fallback) {
        V value = get(key);
        return value == null ? fallback : value;
    }

    /** Returns whether a key is present. */
    public boolean containsKey(long key) {
        return get(key) != null;
    }

    /** Returns whether a scan finds an equal value. */
    public boolean containsValue(V value) {
        return Scans.containsValue(table, value);
    }

    /** Sets a key's value. Returns the previous value, or null if the key was absent. */
    public @Nullable V put(long key, V value) {
        return table.write(key, KEY, ALWAYS, null, requireNonNull(value, "value"));
    }

    /** Adds a key with a value unless the key is present. Returns the existing value, or null if it added the key. */
    public @Nullable V putIfAbsent(long key, V value) {
        return table.write(key, KEY, IF_ABSENT, null, requireNonNull(value, "value"));
    }

    /**
     * Stores the value of each {@code keys[i]}, or null if it is absent, in {@code values[i]}, and returns how many
     * were present. It is atomic only key by key, and faster than single calls, because the memory reads for several
     * keys overlap. It may allocate a few kilobytes. Neither array may be changed during the call.
     */
    public int getAll(long[] keys, @Nullable V[] values) {
        return getAll(keys, 0, requireNonNull(keys, "keys").length, values);
    }

    /**
     * As {@link #getAll(long[], Object[])}, for a range of both arrays. Ranges work as in {@link ConcurrentLongSet}.
     */
    public int getAll(long[] keys, int from, int to, @Nullable V[] values) {
        checkRange(keys, from, to, values);
        return table.findEach(keys, from, to, values);
    }

    /**
     * Sets each {@code keys[i]} to {@code values[i]}, in order, and returns how many keys were absent. It is atomic
     * only key by key, and the memory reads for several keys overlap. A null value is refused before anything changes.
     *
     * @throws IllegalArgumentException if the lengths differ; nothing changes
     */
    public int putAll(long[] keys, V[] values) {
        Batch.checkOneEach(requireNonNull(keys, "keys").length, requireNonNull(values, "values").length, "values");
        return putAll(keys, 0, keys.length, values);
    }

    /**
     * As {@link #putAll(long[], Object[])}, for a range of both arrays. Ranges work as in {@link ConcurrentLongSet}.
     */
    public int putAll(long[] keys, int from, int to, V[] values) {
        checkRange(keys, from, to, values);
        for (int index = from; index < to; index++) {
            if (values[index] == null) {
                throw new NullPointerException("values[" + index + "] is null");
            }
        }
        return to - from - table.writeEach(keys, from, to, values);
    }

    private static void checkRange(long[] keys, int from, int to, @Nullable Object[] values) {
        Batch.checkLength("values", requireNonNull(values, "values").length, to);
        Objects.checkFromToIndex(from, to, requireNonNull(keys, "keys").length);
    }

    /** Copies the entries that a scan of another map sees. It is atomic only key by key. */
    public void putAll(RobinHoodLongMap<? extends V> other) {
        requireNonNull(other, "other").forEach(this::put);
    }

    /**
     * Returns a new map of the entries that a scan sees. The copy has the same {@code maxLoad}, and reserves no room.
     */
    public RobinHoodLongMap<V> copy() {
        RobinHoodLongMap<V> copy = new RobinHoodLongMap<>(0, table.maxLoad());
        copy.table.expect((int) Math.min(size(), Integer.MAX_VALUE));
        copy.putAll(this);
        return copy;
    }

    /** Removes the keys, as {@link #remove(long)} does each, and returns how many were present. */
    public int removeAll(long[] keys) {
        return removeAll(keys, 0, requireNonNull(keys, "keys").length);
    }

    /** As {@link #removeAll(long[])}, for a range. */
    public int removeAll(long[] keys, int from, int to) {
        Objects.checkFromToIndex(from, to, requireNonNull(keys, "keys").length);
        return table.writeEach(keys, from, to, null);
    }

    /** Sets a key's value if the key is present. Returns the previous value, or null if the key was absent. */
    public @Nullable V replace(long key, V value) {
        return table.write(key, KEY, IF_PRESENT, null, requireNonNull(value, "value"));
    }

    /** Sets a key's value if the current value equals {@code expected}. Returns true if it set the value. */
    public boolean replace(long key, V expected, V updated) {
        return table.replaceEqual(key, KEY, requireNonNull(expected, "expected"), requireNonNull(updated, "updated"));
    }

    /** Removes a key. Returns its value, or null if the key was absent. */
    public @Nullable V remove(long key) {
        return table.remove(key, KEY);
    }

    /** Removes a key if its value equals {@code expected}. Returns true if it removed the key. */
    public boolean remove(long key, V expected) {
        return table.replaceEqual(key, KEY, requireNonNull(expected, "expected"), null);
    }

    /**
     * Returns a key's value. If the key is absent, it calls the function and stores the result. For each key, at most
     * one call runs its function at a time, and other calls of this method for that key wait. If the key is removed
     * while the function runs, the result is returned but not stored. {@link RobinHoodMap#getOrCreate} has the full
     * contract.
     */
    public V getOrCreate(long key, LongFunction<? extends V> function) {
        requireNonNull(function, "function");
        V value = get(key);
        return value != null ? value : Flight.getOrCreate(table, key, KEY, () -> function.apply(key));
    }

    /**
     * If a key is absent, stores the function's result, unless the result is null. Returns the key's value, or null if
     * the key is still absent.
     *
     * <p>This is not for caches. It cannot notice a put and a remove that pass while the function runs, so it may store
     * a value that is out of date. Use {@link #getOrCreate}.
     */
    public @Nullable V computeIfAbsent(long key, LongFunction<? extends @Nullable V> function) {
        requireNonNull(function, "function");
        return table.compute(key, KEY, IF_ABSENT, absent -> function.apply(key));
    }

    /**
     * If a key is present, stores the function's result, or removes the key if the result is null. Returns the new
     * value, or null if the key is now absent.
     */
    public @Nullable V computeIfPresent(long key, EntryFunction<? super V, ? extends @Nullable V> function) {
        requireNonNull(function, "function");
        return table.compute(key, KEY, IF_PRESENT, old -> function.apply(key, requireNonNull(old)));
    }

    /**
     * Stores the function's result for a key, and returns the result. The function receives null if the key is absent.
     * If the function returns null, the key is removed, or remains absent.
     */
    public @Nullable V compute(long key, EntryFunction<? super @Nullable V, ? extends @Nullable V> function) {
        requireNonNull(function, "function");
        return table.compute(key, KEY, ALWAYS, old -> function.apply(key, old));
    }

    /**
     * Stores {@code value} if the key is absent, and otherwise stores {@code function(oldValue, value)}. If the
     * function returns null, the key is removed. Returns the new value, or null if the key was removed.
     */
    public @Nullable V merge(long key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        return table.merge(key, KEY, value, function);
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
    public Stream<V> values() {
        return asMap().values().stream();
    }

    /** Passes each entry that a scan sees to the action. */
    @SuppressWarnings("unchecked") // Only a V is ever put.
    public void forEach(EntryConsumer<? super V> action) {
        requireNonNull(action, "action");
        EntryCursor.forEach(table, (key, unused, value) -> action.accept(key, (V) value));
    }

    /**
     * Replaces the value of each key that a scan sees with the function's result, which must not be null. It is atomic
     * key by key.
     */
    public void replaceAll(EntryFunction<? super V, ? extends V> function) {
        requireNonNull(function, "function");
        for (EntryCursor entry = new EntryCursor(table); entry.advance(); ) {
            computeIfPresent(entry.longKey(), (key, old) -> requireNonNull(function.apply(key, old), "result"));
        }
    }

    /**
     * Removes each entry that the filter accepts, if the entry still has the value that the filter saw, and returns
     * whether this call removed any. It is not atomic.
     */
    @SuppressWarnings("unchecked") // Only a V is ever put.
    public boolean removeIf(EntryPredicate<? super V> filter) {
        requireNonNull(filter, "filter");
        boolean changed = false;
        for (EntryCursor entry = new EntryCursor(table); entry.advance(); ) {
            V value = (V) entry.value();
            changed |= filter.test(entry.longKey(), value) && remove(entry.longKey(), value);
        }
        return changed;
    }

    /**
     * Removes every key that is present for the whole call. It is not atomic, and works even when the heap is full, if
     * no other thread is writing.
     */
    public void clear() {
        table.removeEveryKey();
    }

    /** Returns a live view that boxes its keys, with the contract of {@link RobinHoodMap}. */
    public ConcurrentMap<Long, V> asMap() {
        return new LongMapView<>(this);
    }

    /** Stores the entries that a scan sees, and not the sizing. */
    @Serial
    private Object writeReplace() {
        return SerialForm.ofEntries(StoredEntries.KIND, this, asMap());
    }

    /** Refuses a stream that bypasses the serial form. */
    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }

    @Override
    public String toString() {
        return "RobinHoodLongMap[size=" + size() + "]";
    }
}
