package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.internal.objects.Condition.ALWAYS;
import static dev.sherwood.robinhood.internal.objects.Condition.IF_ABSENT;
import static dev.sherwood.robinhood.internal.objects.Condition.IF_PRESENT;
import static dev.sherwood.robinhood.internal.objects.ObjectTable.nameOf;
import static java.util.Objects.requireNonNull;

import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.objects.EntryCursor;
import dev.sherwood.robinhood.internal.objects.Flight;
import dev.sherwood.robinhood.internal.objects.ObjectTable;
import dev.sherwood.robinhood.internal.objects.Room;
import dev.sherwood.robinhood.internal.scan.Scans;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free {@link ConcurrentMap}, in which <b>a function given to {@link #compute}, {@link #computeIfAbsent},
 * {@link #computeIfPresent}, {@link #merge} or {@link #replaceAll} may run more than once under contention</b>, though
 * only one result is ever stored. So a function should have no side effects, and must not change the old value in
 * place. For a value that must be made only once, use {@link #getOrCreate}.
 *
 * <p>A function may write to the map. If the function keeps writing the key that is being computed, that write throws
 * {@link IllegalStateException}. A slow function can be retried without limit if other threads keep changing its key.
 * {@code docs/maps.md} in Sherwood's repository lists the differences from {@code ConcurrentHashMap}.
 *
 * <p><b>Single keys.</b> Every operation on one key is linearizable, and all but {@link #getOrCreate} are lock-free,
 * even while the map resizes. What a thread did before it put a value happens-before what another thread does after
 * getting that value. If a function, {@code equals}, {@code hashCode} or {@code compareTo} throws, or memory runs out,
 * the write that failed has not happened and the map is still valid. A null key or value is refused with a
 * {@link NullPointerException}, in queries too.
 *
 * <p>{@code putAll} is atomic only key by key. <b>Scans</b> (the views and their methods, {@link #forEach},
 * {@link #containsValue}, {@link #clear}, {@code equals} and {@code hashCode}) are not atomic. A scan sees each key
 * that is present for the whole scan exactly once, with a value that the key had at some moment of the scan. It may or
 * may not see a key that is added or removed during the scan. Scans block no writer, and never throw
 * {@code ConcurrentModificationException}. A paused scan can keep removed entries from being garbage collected: at most
 * those of one segment of the table, about 12,000 to 25,000.
 *
 * <p><b>Keys with the same hash code</b> are found in logarithmic time if they are all of one class that implements
 * {@code Comparable<T>}, where {@code T} is that class or a supertype and is not generic. Otherwise the search takes
 * linear time. Once eight or more such comparable keys have the same hash code, the map sorts them with
 * {@code compareTo}. Then keys that are equal must compare as zero, and the result of comparing two keys must not
 * change while they are in the map.
 *
 * <p><b>{@code removeAll}</b> on a key set, an entry set or any collection's {@code asSet()} normally scans its
 * argument. If the argument is a {@link Set} that has more than 16 elements and is larger than the view, it scans the
 * view instead, and the argument's {@code contains} decides which keys are removed.
 *
 * <p><b>Methods that only {@code ConcurrentHashMap} has.</b> For a {@code parallelismThreshold}, use
 * {@code parallelStream()} or {@code stream()} of {@link #entrySet}, {@link #keySet()} or {@link #values}.
 *
 * <ul>
 *   <li>For {@code contains(value)}, call {@link #containsValue}.
 *   <li>For {@code keys()} and {@code elements()}, call {@code Collections.enumeration} on the keys or the values.
 *   <li>For {@code forEach(n, action)}, {@code forEachKey}, {@code forEachValue} and {@code forEachEntry}, call the
 *       stream's {@code forEach}. For a transformer, put {@code map(transformer).filter(Objects::nonNull)} before it.
 *   <li>For {@code search} and its kin, write {@code map(function).filter(Objects::nonNull).findAny().orElse(null)}.
 *   <li>For {@code reduce} and its kin, write
 *       {@code map(transformer).filter(Objects::nonNull).reduce(reducer).orElse(null)}.
 *   <li>For {@code reduceToLong} and its kin, write {@code mapToLong(transformer).reduce(basis, reducer)}, or use
 *       {@code mapToInt} or {@code mapToDouble}.
 *   <li>For a key set's {@code getMappedValue} and {@code getMap}, keep the value or the map yourself.
 *   <li>For the constructor with a {@code concurrencyLevel}, call {@link #RobinHoodMap(long, double)}.
 * </ul>
 *
 * <p><b>Serialization</b> stores the entries that a scan sees, but not {@code expectedSize} or {@code maxLoad}. No key
 * or value may refer to the map, directly or indirectly.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class RobinHoodMap<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V>, Serializable {
    static final int KIND = 4;

    @Serial
    private static final long serialVersionUID = 1;

    final transient ObjectTable<V> table;

    /** Creates an empty map. It allocates no slots until it is used, and grows when 75% of its slots are in use. */
    public RobinHoodMap() {
        this(0);
    }

    /**
     * Creates a map with spare room, for speed. With {@code expectedSize} keys, at most half of its slots are in use.
     * It grows when 75% of its slots are in use, and never shrinks below its initial capacity.
     *
     * @param expectedSize the number of keys to reserve room for; this is not a limit, and zero reserves nothing
     *
     * @throws IllegalArgumentException if {@code expectedSize} is negative or too large for a map
     */
    public RobinHoodMap(long expectedSize) {
        MapRehearsal.ofObjects();
        table = new ObjectTable<>(Room.of(expectedSize), Tree.randomSeed());
    }

    /**
     * Creates a map just large enough to hold {@code expectedSize} keys without growing. It never shrinks below its
     * initial capacity. If {@code expectedSize} is small, memory is allocated only when the first keys are added.
     * A removed key keeps its slot for a time, so a map whose keys come and go grows to leave room.
     *
     * @param expectedSize the number of keys to reserve room for; this is not a limit, and zero reserves nothing
     * @param maxLoad the fraction of a segment's slots that may be in use before the segment grows, from 0.01 to 0.99;
     *     lookups and writes slow down sharply above 0.85
     * @throws IllegalArgumentException if {@code expectedSize} is negative or too large for a map, or {@code maxLoad}
     *     is out of range
     */
    public RobinHoodMap(long expectedSize, double maxLoad) {
        MapRehearsal.ofObjects();
        table = new ObjectTable<>(Room.of(expectedSize, maxLoad), Tree.randomSeed());
    }

    /** Creates a map with the entries of another map. It has the default sizing, as from {@link #RobinHoodMap()}. */
    public RobinHoodMap(Map<? extends K, ? extends V> entries) {
        this(0);
        table.expect(entries.size());
        entries.forEach(this::put);
    }

    RobinHoodMap(ObjectTable<V> table) {
        this.table = table;
    }

    /** Returns a new, empty, lock-free set of objects, with the contract of this class. */
    public static <K> Set<K> newKeySet() {
        return newKeySet(0);
    }

    /** Returns a new set of objects that is sized as by {@link #RobinHoodMap(long)}. */
    public static <K> Set<K> newKeySet(long expectedSize) {
        return new MapViews.Keys<>(new RobinHoodMap<K, Boolean>(expectedSize), Boolean.TRUE);
    }

    /** Returns a new set of objects that is sized as by {@link #RobinHoodMap(long, double)}. */
    public static <K> Set<K> newKeySet(long expectedSize, double maxLoad) {
        return new MapViews.Keys<>(new RobinHoodMap<K, Boolean>(expectedSize, maxLoad), Boolean.TRUE);
    }

    @Override
    public @Nullable V get(Object key) {
        return table.find(nameOf(key), key);
    }

    @Override
    public boolean containsKey(Object key) {
        return get(key) != null;
    }

    @Override
    public boolean containsValue(Object value) {
        return Scans.containsValue(table, value);
    }

    @Override
    public @Nullable V put(K key, V value) {
        return table.write(nameOf(key), key, ALWAYS, null, requireNonNull(value, "value"));
    }

    @Override
    public @Nullable V putIfAbsent(K key, V value) {
        return table.write(nameOf(key), key, IF_ABSENT, null, requireNonNull(value, "value"));
    }

    @Override
    public @Nullable V replace(K key, V value) {
        return table.write(nameOf(key), key, IF_PRESENT, null, requireNonNull(value, "value"));
    }

    @Override
    public boolean replace(K key, V oldValue, V newValue) {
        return table.replaceEqual(
                nameOf(key), key, requireNonNull(oldValue, "oldValue"), requireNonNull(newValue, "newValue"));
    }

    @Override
    public @Nullable V remove(Object key) {
        return table.remove(nameOf(key), key);
    }

    /** As in {@code ConcurrentHashMap}, a null value is not refused here, but matches nothing. */
    @Override
    public boolean remove(Object key, @Nullable Object value) {
        long name = nameOf(key);
        return value != null && table.replaceEqual(name, key, value, null);
    }

    /**
     * Returns a key's value. If the key is absent, it calls the function and stores the result. For each key, at most
     * one call runs its function at a time.
     *
     * <ul>
     *   <li>Other calls of this method for that key park, without pinning a virtual thread, and then return the value.
     *       An interrupt does not end the wait; the thread's interrupt status is still set when the call returns.
     *   <li>No other operation waits. Other operations see the key as absent until a value is stored. If one of them
     *       stores a value first, that value is kept and returned, and the function's result is discarded. To detect
     *       this, for example to close an unused resource, keep a reference to the object that your function made, and
     *       compare it with the returned value using {@code ==}.
     *   <li>If the function throws, this call throws the same exception. Nothing is stored. The call that began
     *       to wait last is woken and runs its own function, unless a new call is quicker. The others wait on.
     *   <li>If the key is removed while the function runs, this call returns the function's result, but does not store
     *       it. Other calls still wait for the function to end, and one then runs its own. The removals that count are
     *       {@link #clear}, even of an empty map, and any that names the key and no value, through a view too:
     *       {@link #remove(Object)}, the key set's {@code removeAll}, or a {@link #compute} that returns null.
     *       {@link #remove(Object, Object)} does not count. Neither {@link #computeIfPresent} nor a scan such as
     *       {@code removeIf} meets a key that has no value yet.
     *   <li>The function may use other keys. Two threads whose functions ask for each other's keys deadlock.
     *   <li>The key must not change afterwards, even if it was not stored. Calls that still wait may rely on it.
     * </ul>
     *
     * @throws NullPointerException if the function returns null
     * @throws IllegalStateException if the function, on its own thread, calls {@code getOrCreate} for the same key
     */
    public V getOrCreate(K key, Function<? super K, ? extends V> function) {
        requireNonNull(function, "function");
        V value = get(key);
        return value != null ? value : Flight.getOrCreate(table, nameOf(key), key, () -> function.apply(key));
    }

    /**
     * If several threads call this for the same absent key, each may run the function. Only one result is stored, and
     * all of them return that result.
     *
     * <p>This is not for caches. It cannot notice a put and a remove that pass while the function runs, so it may store
     * a value that is out of date. Use {@link #getOrCreate}.
     */
    @Override
    public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
        requireNonNull(function, "function");
        return table.compute(nameOf(key), key, IF_ABSENT, absent -> function.apply(key));
    }

    /** The function runs again if the entry changes before the result is stored. */
    @Override
    public @Nullable V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
        requireNonNull(function, "function");
        return table.compute(nameOf(key), key, IF_PRESENT, old -> function.apply(key, requireNonNull(old)));
    }

    /** The function runs again if the entry changes before the result is stored. */
    @Override
    public @Nullable V compute(K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
        requireNonNull(function, "function");
        return table.compute(nameOf(key), key, ALWAYS, old -> function.apply(key, old));
    }

    /** The function runs again if the entry changes before the result is stored. */
    @Override
    public @Nullable V merge(K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        return table.merge(nameOf(key), key, value, function);
    }

    /**
     * Replaces each value atomically, one key at a time. The function runs again for an entry that changes before the
     * result is stored.
     */
    @Override
    public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        requireNonNull(function, "function");
        for (K each : keySet()) {
            computeIfPresent(each, (key, old) -> requireNonNull(function.apply(key, old), "result"));
        }
    }

    @Override
    @SuppressWarnings("unchecked") // Only a K and a V are ever put.
    public void forEach(BiConsumer<? super K, ? super V> action) {
        requireNonNull(action, "action");
        EntryCursor.forEach(table, (name, key, value) -> action.accept((K) key, (V) value));
    }

    /**
     * Returns the number of keys. It is exact when no write is in progress, and never less than the number of keys
     * that are present throughout the call.
     */
    public long mappingCount() {
        return table.count();
    }

    /** Returns the {@link #mappingCount}, or {@link Integer#MAX_VALUE} if that is less. */
    @Override
    public int size() {
        return (int) Math.min(table.count(), Integer.MAX_VALUE);
    }

    @Override
    public boolean isEmpty() {
        return table.hasNoKeys();
    }

    @Override
    public void clear() {
        table.removeEveryKey();
    }

    /** Returns a live view of the keys. It does not support {@code add}. */
    @Override
    public Set<K> keySet() {
        return new MapViews.Keys<>(this, table, null);
    }

    /** Returns a live view of the keys. Its {@code add} puts an absent key in the map with {@code defaultValue}. */
    public Set<K> keySet(V defaultValue) {
        return new MapViews.KeysWithValue<>(this, requireNonNull(defaultValue, "defaultValue"));
    }

    /**
     * Returns a live view of the values. Its {@code remove} and {@code removeIf} do not remove an entry whose value has
     * changed since it was tested. Its iterator's {@code remove} removes the key whatever its value is. The view equals
     * any view of the same map's values, and nothing else.
     */
    @Override
    public Collection<V> values() {
        return new MapViews.Values<>(this, table);
    }

    /**
     * Returns a live view of the entries. It does not support {@code add}. Its {@code removeIf} does not remove an
     * entry whose value has changed since it was tested. Its iterator's {@code remove} removes the key whatever its
     * value is. An entry is a copy, whose {@code setValue} also puts the value in the map.
     */
    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new MapViews.Entries<>(this, table);
    }

    /** Stores the entries that a scan sees, and not the sizing. */
    @Serial
    private Object writeReplace() {
        return SerialForm.ofEntries(KIND, this, this);
    }

    /** Refuses a stream that bypasses the serial form. */
    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
