package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.internal.table.UuidTable.UUIDS;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.sherwood.robinhood.internal.bulk.Filling;
import dev.sherwood.robinhood.internal.bulk.WideBatches;
import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.format.Frames;
import dev.sherwood.robinhood.internal.format.FromJson;
import dev.sherwood.robinhood.internal.format.Header;
import dev.sherwood.robinhood.internal.scan.Cursor;
import dev.sherwood.robinhood.internal.scan.Scans;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.OutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Iterator;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A lock-free set of 128-bit keys, at sixteen bytes a slot and with no object per key. All 2<sup>128</sup> values are
 * legal keys. Time-ordered keys, and keys that share their high or low half, are as fast as random keys.
 *
 * <p>A key is a {@link UUID}, or its high and low halves. <b>A bulk call takes an array of such pairs, high half first.
 * Its range and its results count keys, not array elements</b>: key {@code i} is {@code pairs[2 * i]} and
 * {@code pairs[2 * i + 1]}, and its result goes to {@code results[i]}. An array of odd length is refused with an
 * {@link IllegalArgumentException}.
 *
 * <p>Otherwise, single-key calls, bulk calls and scans have the contract of {@link ConcurrentLongSet}. The set is
 * lock-free, and grows and shrinks, in the same way as a {@link RobinHoodLongSet}. Sets compare by identity.
 */
public final class RobinHoodUuidSet implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredUuids table;

    /** Takes a key as its two halves. */
    @FunctionalInterface
    public interface KeyConsumer {
        /** Takes a key. */
        void accept(long high, long low);
    }

    /** Tests a key by its two halves. */
    @FunctionalInterface
    public interface KeyPredicate {
        /** Tests a key. */
        boolean test(long high, long low);
    }

    /** Creates an empty set. It allocates no slots until it is used, and grows when 75% of its slots are in use. */
    public RobinHoodUuidSet() {
        this(0);
    }

    /** Creates a set with spare room, for speed, as {@link RobinHoodLongSet#RobinHoodLongSet(long)} does. */
    public RobinHoodUuidSet(long expectedSize) {
        StoredUuids.Trial.run();
        table = new StoredUuids(Sizing.of(UUIDS, expectedSize), Table.randomSeed());
    }

    /** Creates a set just large enough, as {@link RobinHoodLongSet#RobinHoodLongSet(long, double)} does. */
    public RobinHoodUuidSet(long expectedSize, double maxLoad) {
        StoredUuids.Trial.run();
        table = new StoredUuids(Sizing.of(UUIDS, expectedSize, maxLoad), Table.randomSeed());
    }

    RobinHoodUuidSet(StoredUuids table) {
        this.table = table;
    }

    Tree table() {
        return table;
    }

    @FromJson
    private RobinHoodUuidSet(long[] contents) {
        this();
        table.load(contents);
    }

    @JsonValue
    private long[] contents() {
        return table.contents();
    }

    /** Adds a key, and returns whether it was absent. */
    public boolean add(UUID key) {
        return add(requireNonNull(key, "key").getMostSignificantBits(), key.getLeastSignificantBits());
    }

    /** Adds a key, and returns whether it was absent. */
    public boolean add(long high, long low) {
        return table.add(table.hash(high, low), low);
    }

    /** Removes a key, and returns whether it was present. */
    public boolean remove(UUID key) {
        return remove(requireNonNull(key, "key").getMostSignificantBits(), key.getLeastSignificantBits());
    }

    /** Removes a key, and returns whether it was present. */
    public boolean remove(long high, long low) {
        return table.remove(table.hash(high, low), low);
    }

    /** Returns whether a key is present. */
    public boolean contains(UUID key) {
        return contains(requireNonNull(key, "key").getMostSignificantBits(), key.getLeastSignificantBits());
    }

    /** Returns whether a key is present. */
    public boolean contains(long high, long low) {
        return table.contains(table.hash(high, low), low);
    }

    /** Adds the keys, and returns how many were absent. */
    public int addAll(long[] pairs) {
        return addAll(pairs, 0, WideBatches.keysIn(pairs));
    }

    /** Adds the keys in a range, and returns how many were absent. */
    public int addAll(long[] pairs, int from, int to) {
        return WideBatches.add(table, pairs, from, to, null);
    }

    /** Adds the keys, and returns how many were absent. Sets {@code results[i]} to whether key {@code i} was absent. */
    public int addAll(long[] pairs, boolean[] results) {
        return addAll(pairs, 0, WideBatches.keysIn(pairs), results);
    }

    /** As {@link #addAll(long[], boolean[])}, for a range. */
    public int addAll(long[] pairs, int from, int to, boolean[] results) {
        return WideBatches.add(table, pairs, from, to, requireNonNull(results, "results"));
    }

    /** Removes the keys, and returns how many were present. */
    public int removeAll(long[] pairs) {
        return removeAll(pairs, 0, WideBatches.keysIn(pairs));
    }

    /** Removes the keys in a range, and returns how many were present. */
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

    /** Looks up the keys, and returns how many are present. */
    public int countPresent(long[] pairs) {
        return countPresent(pairs, 0, WideBatches.keysIn(pairs));
    }

    /** Looks up the keys in a range, and returns how many are present. */
    public int countPresent(long[] pairs, int from, int to) {
        return WideBatches.each(table, Call.CONTAINS, pairs, from, to, null, null);
    }

    /**
     * Looks up the keys, and returns how many are present. Sets {@code results[i]} to whether key {@code i} is present.
     */
    public int countPresent(long[] pairs, boolean[] results) {
        return countPresent(pairs, 0, WideBatches.keysIn(pairs), results);
    }

    /** As {@link #countPresent(long[], boolean[])}, for a range. */
    public int countPresent(long[] pairs, int from, int to, boolean[] results) {
        return WideBatches.each(table, Call.CONTAINS, pairs, from, to, null, requireNonNull(results, "results"));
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

    /** Passes each key to the action as two halves, without creating a {@link UUID}. */
    public void forEach(KeyConsumer action) {
        requireNonNull(action, "action");
        for (Cursor key = new Cursor(table); key.advance(); ) {
            action.accept(key.high(), key.low());
        }
    }

    /** Returns an iterator over the keys, for one thread at a time. It supports {@code remove}. */
    public Iterator<UUID> iterator() {
        return asSet().iterator();
    }

    /** Returns a stream of the keys, which starts its scan at its terminal operation and splits for parallel use. */
    public Stream<UUID> stream() {
        return asSet().stream();
    }

    /**
     * Returns the keys in a new array, with two elements for each key, high half first.
     *
     * @throws IllegalArgumentException if there are more keys than an array can hold
     */
    public long[] toArray() {
        return Scans.toPairs(table);
    }

    /** Removes each key that the filter accepts, and returns whether this call removed any. It is not atomic. */
    public boolean removeIf(KeyPredicate filter) {
        requireNonNull(filter, "filter");
        boolean changed = false;
        for (Cursor key = new Cursor(table); key.advance(); ) {
            changed |= filter.test(key.high(), key.low()) && table.remove(key.hash(), key.low());
        }
        return changed;
    }

    /**
     * Removes every key that is present for the whole call. It is not atomic, and works even when the heap is full, if
     * no other thread is writing.
     */
    public void clear() {
        if (!table.clearSegments()) {
            removeIf((high, low) -> true);
        }
    }

    /** Returns a new set of the keys that a scan sees. The copy has the same {@code maxLoad}, and reserves no room. */
    public RobinHoodUuidSet copy() {
        StoredUuids copy = new StoredUuids(table.sizing().unreserved(), Tree.randomSeed());
        Filling keys = new Filling(copy);
        for (Cursor key = new Cursor(table); key.advance(); ) {
            keys.add(key.high(), key.low());
        }
        keys.finish();
        return new RobinHoodUuidSet(copy);
    }

    /**
     * Returns a live view as a {@link Set}. It refuses to add null, contains only {@link UUID} objects, and reports a
     * size of at most {@link Integer#MAX_VALUE}.
     */
    public Set<UUID> asSet() {
        return new UuidView(this);
    }

    /**
     * Writes the keys that a scan sees, at sixteen bytes each. Other threads may change the set during the call. It
     * flushes the stream, and does not close it.
     *
     * @throws IOException if writing fails; {@code readFrom} then rejects the partial output as truncated
     */
    public void writeTo(OutputStream out) throws IOException {
        Header.write(out, StoredUuids.KIND);
        Frames frames = new Frames(2);
        for (Cursor key = new Cursor(table); key.advance(); ) {
            frames.write(out, key.high()).write(out, key.low());
        }
        frames.finish(out);
    }

    /**
     * Reads a set that {@link #writeTo} wrote. It reads no byte past the set's end, and does not close the stream.
     *
     * @throws IOException as {@link RobinHoodLongSet#readFrom(InputStream)} does
     */
    public static RobinHoodUuidSet readFrom(InputStream in) throws IOException {
        return readFrom(in, 0, Sizing.DEFAULT_MAX_LOAD);
    }

    /**
     * As {@link #readFrom(InputStream)}, but the set is sized as by {@link #RobinHoodUuidSet(long, double)}. A stream
     * holds no sizing, so use this to bring a presized set back in the memory that it had.
     *
     * @throws IllegalArgumentException as that constructor does; nothing has then been read
     */
    public static RobinHoodUuidSet readFrom(InputStream in, long expectedSize, double maxLoad) throws IOException {
        RobinHoodUuidSet set = new RobinHoodUuidSet(expectedSize, maxLoad);
        Kinds.expect(in, StoredUuids.KIND);
        Filling.read(in, set.table);
        return set;
    }

    @Override
    public String toString() {
        return "RobinHoodUuidSet[size=" + size() + "]";
    }

    /** Stores the keys that a scan sees, and not the sizing. */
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
