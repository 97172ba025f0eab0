package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.format.Frames;
import dev.sherwood.robinhood.internal.format.FromJson;
import dev.sherwood.robinhood.internal.format.Header;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/**
 * A set of {@code long} keys that any number of threads may use at once. Every {@code long} is a legal key.
 *
 * <p><b>Single keys.</b> {@link #add}, {@link #remove} and {@link #contains} are linearizable. What a thread did before
 * it added or removed a key happens-before what another thread does after seeing that change. Each implementation says
 * whether a call can block.
 *
 * <p><b>Bulk operations</b> give the same results as single-key calls made in array order, but are faster. The step for
 * each key is atomic; the call as a whole is not. A range runs from {@code from}, inclusive, to {@code to}, exclusive.
 * The result for {@code keys[i]} goes to {@code results[i]}, and elements outside the range are left alone. A range
 * that does not fit {@code keys} or {@code results} is refused with an {@link IndexOutOfBoundsException} before
 * anything changes. The arrays must not change during the call.
 *
 * <p><b>{@code addAll}</b> may write many keys of one segment at once, which is several times faster for a large array.
 * So other threads may see different keys arrive in any order, and a call that fails may have added any subset of the
 * keys. In Sherwood's sets, the call uses temporary memory of at most twice the size of its arrays, plus 4 KB. If the
 * heap has no room for that, the call works without it.
 *
 * <p><b>Scans</b> ({@link #forEach}, {@link #longIterator}, {@link #stream}, {@link #toArray}, {@link #removeIf} and
 * {@link #clear}) see every key that is present for the whole scan, and see no key twice. They may or may not see a key
 * that is added or removed during the scan. Between keys they hold no lock or anything else that a writer needs, so a
 * slow or paused scan blocks no writer. The order is arbitrary, but is the same each time while the set is unchanged. A
 * callback may use the set. If the callback throws, the scan ends and the set remains valid.
 *
 * <p><b>Operations with another set</b> scan one of the two, and use the bulk operations of the other, so they are
 * atomic only key by key. Nothing is boxed, and the other set may be this same set.
 *
 * <p>After an {@link OutOfMemoryError} the set is still valid and usable, and the key that was being added or removed
 * is unchanged. Sets compare by identity; {@link #contentEquals} and {@link #asSet} compare by content.
 */
public interface ConcurrentLongSet {
    /**
     * Returns a new {@link RobinHoodLongSet} of these keys. Duplicates are ignored. Jackson calls this to read a field
     * of this type that has no type id.
     */
    // Static, so that no implementation inherits the annotation. Public, since Jackson demands access to it even to
    // read a user's own implementation, which needs no package of this module opened. Jackson 3 fails on varargs.
    @FromJson
    static ConcurrentLongSet copyOf(long[] keys) {
        return RobinHoodLongSet.of(keys);
    }

    /** Adds a key, and returns whether it was absent. */
    boolean add(long key);

    /** Removes a key, and returns whether it was present. */
    boolean remove(long key);

    /** Returns whether a key is present. */
    boolean contains(long key);

    /** Adds the keys, and returns how many were absent. */
    default int addAll(long[] keys) {
        return addAll(keys, 0, keys.length);
    }

    /** Adds the keys in a range, and returns how many were absent. */
    int addAll(long[] keys, int from, int to);

    /** Adds the keys, and returns how many were absent. Sets {@code results[i]} to whether key {@code i} was absent. */
    default int addAll(long[] keys, boolean[] results) {
        return addAll(keys, 0, keys.length, results);
    }

    /**
     * Adds the keys in a range, and returns how many were absent. Sets {@code results[i]} to whether key {@code i} was
     * absent.
     */
    int addAll(long[] keys, int from, int to, boolean[] results);

    /** Removes the keys, and returns how many were present. */
    default int removeAll(long[] keys) {
        return removeAll(keys, 0, keys.length);
    }

    /** Removes the keys in a range, and returns how many were present. */
    int removeAll(long[] keys, int from, int to);

    /**
     * Removes the keys, and returns how many were present. Sets {@code results[i]} to whether key {@code i} was
     * present.
     */
    default int removeAll(long[] keys, boolean[] results) {
        return removeAll(keys, 0, keys.length, results);
    }

    /**
     * Removes the keys in a range, and returns how many were present. Sets {@code results[i]} to whether key {@code i}
     * was present.
     */
    int removeAll(long[] keys, int from, int to, boolean[] results);

    /** Returns how many of the keys are present. A repeated key counts each time. */
    default int countPresent(long[] keys) {
        return countPresent(keys, 0, keys.length);
    }

    /** Returns how many of the keys in a range are present. */
    int countPresent(long[] keys, int from, int to);

    /** Returns how many of the keys are present. Sets {@code results[i]} to whether key {@code i} is present. */
    default int countPresent(long[] keys, boolean[] results) {
        return countPresent(keys, 0, keys.length, results);
    }

    /** Returns how many keys in a range are present. Sets {@code results[i]} to whether key {@code i} is present. */
    int countPresent(long[] keys, int from, int to, boolean[] results);

    /**
     * Adds the keys of another set, and returns how many were absent. It first copies the keys to an array, in parts if
     * the heap is short, and then adds them as {@link #addAll(long[])} does.
     */
    default long addAll(ConcurrentLongSet other) {
        return SetAlgebra.addAll(this, other);
    }

    /** Removes the keys that another set holds, and returns how many this call removed. It scans the smaller set. */
    default long removeAll(ConcurrentLongSet other) {
        return SetAlgebra.removeAll(this, other);
    }

    /** Removes the keys that another set lacks, and returns how many this call removed. */
    default long retainAll(ConcurrentLongSet other) {
        return SetAlgebra.retainAll(this, other);
    }

    /** Returns whether every key of another set is present. It stops soon after it finds a missing key. */
    default boolean containsAll(ConcurrentLongSet other) {
        return SetAlgebra.containsAll(this, other);
    }

    /**
     * Returns whether another set has exactly the same keys. If either set changes during the call, the result may be
     * true or false.
     */
    default boolean contentEquals(ConcurrentLongSet other) {
        return SetAlgebra.contentEquals(this, other);
    }

    /**
     * Returns a new set of the keys that a scan sees. Unless an implementation says otherwise, the copy is a
     * {@link RobinHoodLongSet}.
     */
    default ConcurrentLongSet copy() {
        ConcurrentLongSet copy = new RobinHoodLongSet();
        copy.addAll(this);
        return copy;
    }

    /**
     * Returns the number of keys. It is exact when no write is in progress, and never less than the number of keys that
     * are present throughout the call. In Sherwood's sets it takes constant time.
     */
    long size();

    /**
     * Returns whether there are no keys. The result is exact when no write is in progress, and is always false if some
     * key is present for the whole call.
     */
    boolean isEmpty();

    /**
     * Returns an iterator over the keys. Its {@code remove} removes the key that it last returned, if that key is still
     * present. Only one thread may use an iterator at a time.
     */
    PrimitiveIterator.OfLong longIterator();

    /** Returns a stream of the keys, which starts its scan at its terminal operation and splits for parallel use. */
    LongStream stream();

    /** Passes each key to the action. */
    default void forEach(LongConsumer action) {
        longIterator().forEachRemaining(Objects.requireNonNull(action, "action"));
    }

    /**
     * Returns the keys in a new array.
     *
     * @throws IllegalArgumentException if there are more keys than an array can hold
     */
    default long[] toArray() {
        return stream().toArray();
    }

    /** Removes each key that the filter accepts, and returns whether this call removed any. It is not atomic. */
    default boolean removeIf(LongPredicate filter) {
        Objects.requireNonNull(filter, "filter");
        boolean changed = false;
        for (PrimitiveIterator.OfLong keys = longIterator(); keys.hasNext(); ) {
            long key = keys.nextLong();
            changed |= filter.test(key) && remove(key);
        }
        return changed;
    }

    /**
     * Removes every key that is present for the whole call. It is not atomic. In Sherwood's sets it works even when the
     * heap is full, if no other thread is writing and the set keeps no statistics.
     */
    default void clear() {
        removeIf(key -> true);
    }

    /**
     * Writes the keys that a scan sees, at eight bytes each. {@link RobinHoodLongSet#readFrom(java.io.InputStream)}, or
     * the {@code readFrom} of any other implementation, reads them back. Other threads may change the set during the
     * call, and are not blocked. It flushes the stream, and does not close it.
     *
     * @throws IOException if writing fails; {@code readFrom} then rejects the partial output as truncated
     */
    default void writeTo(OutputStream out) throws IOException {
        Header.write(out, Header.LONG_SET);
        Frames frames = new Frames(1);
        for (PrimitiveIterator.OfLong keys = longIterator(); keys.hasNext(); ) {
            frames.write(out, keys.nextLong());
        }
        frames.finish(out);
    }

    /**
     * Returns a live view that boxes its keys. It refuses to add null, contains only {@link Long} objects, and reports
     * a size of at most {@link Integer#MAX_VALUE}. The view is serializable if this set is.
     */
    default Set<Long> asSet() {
        return new BoxedView(this);
    }
}
