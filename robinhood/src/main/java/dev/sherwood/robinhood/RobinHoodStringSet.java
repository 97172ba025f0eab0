package dev.sherwood.robinhood;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.sherwood.robinhood.internal.bulk.TextBatch;
import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.format.FromJson;
import dev.sherwood.robinhood.internal.scan.Cursor;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.TextTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.OutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Objects;
import java.util.Set;

/**
 * A lock-free set of strings, with no object for a key. A key takes its own bytes, and about 18 more.
 *
 * <p><b>Keys.</b> A key is 0 to 65,535 bytes, compared exactly. A {@code String} stands for its UTF-8, so it is one key
 * with those bytes. A range of an array runs from {@code from} to just before {@code to}. The set copies a key, and
 * keeps no reference to it; an array must not change during the call. A call with a {@code String} makes a temporary
 * array of its bytes.
 *
 * <p>An add of a key that is too long, or of a {@code String} with half of a surrogate pair, throws
 * {@link IllegalArgumentException}, and a bulk call then changes nothing. A lookup or a removal finds such a key
 * absent.
 *
 * <p><b>Bulk calls</b> take an array of strings, or a <em>column</em> as Apache Arrow has them: key {@code i} is the
 * bytes from {@code offsets[i]} to just before {@code offsets[i + 1]}. Ranges and results count keys. A null key, or an
 * offset that does not fit, is refused before anything changes.
 *
 * <p>Otherwise, single-key calls, bulk calls and scans have the contract of {@link ConcurrentLongSet}. The set is
 * lock-free, and grows and shrinks, in the same way as a {@link RobinHoodLongSet}. Each set hashes with a secret of its
 * own, so keys with one {@code hashCode} cost what any keys do. Sets compare by identity.
 */
public final class RobinHoodStringSet implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredStrings table;

    /** Takes a key as a range of an array. The array is the scan's own, and is used again for the next key. */
    @FunctionalInterface
    public interface KeyConsumer {
        /** Takes a key. */
        void accept(byte[] bytes, int from, int to);
    }

    /** Tests a key as a range of an array. The array is the scan's own, and is used again for the next key. */
    @FunctionalInterface
    public interface KeyPredicate {
        /** Tests a key. */
        boolean test(byte[] bytes, int from, int to);
    }

    /** Creates an empty set. It allocates no slots until it is used, and grows when 75% of its slots are in use. */
    public RobinHoodStringSet() {
        this(0);
    }

    /**
     * Creates a set with spare slots, for speed, as {@link RobinHoodLongSet#RobinHoodLongSet(long)} does. The bytes of
     * the keys are allocated as they come.
     */
    public RobinHoodStringSet(long expectedSize) {
        StoredStrings.Trial.run();
        table = new StoredStrings(Sizing.of(TextTable.TEXTS, expectedSize), Tree.randomSeed());
    }

    /**
     * Creates a set with just enough slots, as {@link RobinHoodLongSet#RobinHoodLongSet(long, double)} does. A segment
     * (one part of the table) also splits when its keys' bytes need too many pages.
     */
    public RobinHoodStringSet(long expectedSize, double maxLoad) {
        StoredStrings.Trial.run();
        table = new StoredStrings(Sizing.of(TextTable.TEXTS, expectedSize, maxLoad), Tree.randomSeed());
    }

    RobinHoodStringSet(StoredStrings table) {
        this.table = table;
    }

    @FromJson
    private RobinHoodStringSet(byte[] contents) {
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

    /** Adds a key, and returns whether it was absent. */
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

    /** Returns whether a key is present. */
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

    /** Looks up the keys, and returns how many are present. */
    public int countPresent(String[] keys) {
        return countPresent(keys, 0, TextBatch.keysIn(keys));
    }

    /** As {@link #countPresent(String[])}, for a range. */
    public int countPresent(String[] keys, int from, int to) {
        return TextBatch.of(keys, from, to).each(table, Call.CONTAINS, null, null);
    }

    /**
     * Looks up the keys, and returns how many are present. Sets {@code results[i]} to whether key {@code i} is present.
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

    /** Passes the bytes of each key to the action. It allocates nothing for a key. */
    public void forEach(KeyConsumer action) {
        Objects.requireNonNull(action, "action");
        for (Cursor key = new Cursor(table); key.advance(); ) {
            action.accept(key.bytes(), 0, key.length());
        }
    }

    /** Removes each key that the filter accepts, and returns whether this call removed any. It is not atomic. */
    public boolean removeIf(KeyPredicate filter) {
        Objects.requireNonNull(filter, "filter");
        boolean changed = false;
        for (Cursor key = new Cursor(table); key.advance(); ) {
            changed |= filter.test(key.bytes(), 0, key.length()) && table.removeAt(key, Call.REMOVE);
        }
        return changed;
    }

    /**
     * Returns a live view as a {@link Set}. It refuses to add null, and reports a size of at most
     * {@link Integer#MAX_VALUE}. Its scans throw {@link IllegalStateException} at a key that is not UTF-8;
     * {@link #forEach} gives every key.
     */
    public Set<String> asSet() {
        return new StringView(this);
    }

    /**
     * Removes every key that is present for the whole call. It is not atomic, and works even when the heap is full, if
     * no other thread is writing.
     */
    public void clear() {
        table.removeEveryKey();
    }

    /** Returns a new set of what a scan sees. The copy has the same {@code maxLoad}, and reserves no room. */
    public RobinHoodStringSet copy() {
        StoredStrings copy = new StoredStrings(table.sizing().unreserved(), Tree.randomSeed());
        copy.addEach(table);
        return new RobinHoodStringSet(copy);
    }

    /**
     * Writes what a scan sees, at two bytes more than each key's own. Other threads may change the set during the call.
     * It flushes the stream, and does not close it.
     *
     * @throws IOException if writing fails; {@code readFrom} then rejects the partial output as truncated
     */
    public void writeTo(OutputStream out) throws IOException {
        table.writeTo(out);
    }

    /**
     * Reads a set that {@link #writeTo} wrote. It reads no byte past the set's end, and does not close the stream.
     *
     * @throws IOException as {@link RobinHoodLongSet#readFrom(InputStream)} does
     */
    public static RobinHoodStringSet readFrom(InputStream in) throws IOException {
        return readFrom(in, 0, Sizing.DEFAULT_MAX_LOAD);
    }

    /**
     * As {@link #readFrom(InputStream)}, but the set is sized as by {@link #RobinHoodStringSet(long, double)}.
     *
     * @throws IllegalArgumentException as that constructor does; nothing has then been read
     */
    public static RobinHoodStringSet readFrom(InputStream in, long expectedSize, double maxLoad) throws IOException {
        RobinHoodStringSet set = new RobinHoodStringSet(expectedSize, maxLoad);
        set.table.readFrom(in);
        return set;
    }

    @Override
    public String toString() {
        return "RobinHoodStringSet[size=" + size() + "]";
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
