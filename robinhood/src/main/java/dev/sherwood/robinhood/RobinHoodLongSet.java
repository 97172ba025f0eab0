package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.internal.table.KeyTable.KEYS;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.sherwood.robinhood.internal.bulk.Cloning;
import dev.sherwood.robinhood.internal.bulk.Filling;
import dev.sherwood.robinhood.internal.bulk.SetBatches;
import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.format.FromJson;
import dev.sherwood.robinhood.internal.format.Header;
import dev.sherwood.robinhood.internal.scan.KeyIterator;
import dev.sherwood.robinhood.internal.scan.KeyWalk;
import dev.sherwood.robinhood.internal.scan.Scans;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/**
 * A lock-free set of {@code long} keys, at eight bytes a slot.
 *
 * <p>Every operation is lock-free, even while the set resizes: a thread that stops at any step cannot stop another
 * thread. If a thread stops while it resizes a segment (one part of the table), another writer spins a bounded number
 * of times (about a millisecond on an idle machine), and then resizes that segment itself. {@link #add},
 * {@link #remove} and {@link #contains} allocate only as the set grows or shrinks, and once for its counters. A lookup
 * or removal of an array of keys allocates under 2 KB more. The set grows and shrinks one segment of at most 256 KB at
 * a time, and can hold more than 2<sup>31</sup> keys.
 *
 * @see ConcurrentLongSet the contract of each operation
 */
public final class RobinHoodLongSet implements ConcurrentLongSet, Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredKeys table;

    /** Creates an empty set. It allocates no slots until it is used, and grows when 75% of its slots are in use. */
    public RobinHoodLongSet() {
        this(0);
    }

    /**
     * Creates a set with spare room, for speed. With {@code expectedSize} keys, at most half of its slots are in use.
     * It grows when 75% of its slots are in use, and never shrinks below its initial capacity.
     *
     * @param expectedSize the number of keys to reserve room for; this is not a limit, and zero reserves nothing
     *
     * @throws IllegalArgumentException if {@code expectedSize} is negative or too large for a set
     */
    public RobinHoodLongSet(long expectedSize) {
        StoredKeys.Trial.run();
        table = new StoredKeys(Sizing.of(KEYS, expectedSize), Tree.randomSeed());
    }

    /**
     * Creates a set just large enough to hold {@code expectedSize} keys without growing. It never shrinks below its
     * initial capacity. If {@code expectedSize} is small, memory is allocated only when the first keys are added. If
     * {@code expectedSize} is under 400, a segment (one part of the table) that gets more than its share of the keys
     * may still grow.
     *
     * @param expectedSize the number of keys to reserve room for; this is not a limit, and zero reserves nothing
     * @param maxLoad the fraction of a segment's slots that may be in use before the segment grows (to within 2%, or a
     *     few keys), from 0.01 to 0.99; writes slow down sharply above 0.85
     * @throws IllegalArgumentException if {@code expectedSize} is negative or too large for a set, or {@code maxLoad}
     *     is out of range
     */
    public RobinHoodLongSet(long expectedSize, double maxLoad) {
        StoredKeys.Trial.run();
        table = new StoredKeys(Sizing.of(KEYS, expectedSize, maxLoad), Tree.randomSeed());
    }

    RobinHoodLongSet(StoredKeys table) {
        this.table = table;
    }

    /** Returns a new set of these keys. Duplicates are ignored. */
    public static RobinHoodLongSet of(long... keys) {
        RobinHoodLongSet set = new RobinHoodLongSet();
        set.addAll(Objects.requireNonNull(keys, "keys"));
        return set;
    }

    @FromJson
    private RobinHoodLongSet(long[] contents) {
        this();
        table.load(contents);
    }

    @JsonValue
    private long[] contents() {
        return table.contents();
    }

    @Override
    public boolean add(long key) {
        return table.addHash(table.hash(key));
    }

    @Override
    public boolean remove(long key) {
        return table.removeHash(table.hash(key));
    }

    @Override
    public boolean contains(long key) {
        return table.containsHash(table.hash(key));
    }

    /**
     * Returns a new set of the keys that a scan sees. The copy has the same {@code maxLoad}. It does not inherit
     * {@code expectedSize}, so it reserves no room.
     */
    @Override
    public RobinHoodLongSet copy() {
        RobinHoodLongSet copy =
                new RobinHoodLongSet(new StoredKeys(table.sizing().unreserved(), table.seed()));
        if (!Cloning.tryCopy(table, copy.table)) {
            copy.addAll(this);
        }
        return copy;
    }

    @Override
    public int addAll(long[] keys, int from, int to) {
        return SetBatches.add(table, keys, from, to, null);
    }

    @Override
    public int addAll(long[] keys, int from, int to, boolean[] results) {
        return SetBatches.add(table, keys, from, to, Objects.requireNonNull(results, "results"));
    }

    @Override
    public int removeAll(long[] keys, int from, int to) {
        return SetBatches.remove(table, keys, from, to, null);
    }

    @Override
    public int removeAll(long[] keys, int from, int to, boolean[] results) {
        return SetBatches.remove(table, keys, from, to, Objects.requireNonNull(results, "results"));
    }

    @Override
    public int countPresent(long[] keys, int from, int to) {
        return SetBatches.contains(table, keys, from, to, null);
    }

    @Override
    public int countPresent(long[] keys, int from, int to, boolean[] results) {
        return SetBatches.contains(table, keys, from, to, Objects.requireNonNull(results, "results"));
    }

    @Override
    public long size() {
        return table.count();
    }

    @Override
    public boolean isEmpty() {
        return table.hasNoKeys();
    }

    @Override
    public PrimitiveIterator.OfLong longIterator() {
        return new KeyIterator(table, this::remove);
    }

    @Override
    public LongStream stream() {
        return Scans.longs(table, true);
    }

    @Override
    public void forEach(LongConsumer action) {
        new KeyWalk(table).forEach(Objects.requireNonNull(action, "action"));
    }

    @Override
    public long[] toArray() {
        return Scans.toArray(table);
    }

    @Override
    public void clear() {
        if (!table.clearSegments()) {
            ConcurrentLongSet.super.clear();
        }
    }

    @Override
    public String toString() {
        return "RobinHoodLongSet[size=" + size() + "]";
    }

    Table table() {
        return table;
    }

    /**
     * Reads a set that {@link ConcurrentLongSet#writeTo} wrote. The result has the default sizing, as from the
     * constructor with no arguments. It reads no byte past the set's end, and does not close the stream. It takes
     * memory only for keys that have passed their checksum.
     *
     * @throws java.io.EOFException if the stream is truncated
     * @throws java.io.StreamCorruptedException if the data is corrupt
     * @throws InvalidObjectException if the stream has a format that is too new for this library, or holds another kind
     *     of collection
     * @throws IOException if reading fails
     */
    public static RobinHoodLongSet readFrom(InputStream in) throws IOException {
        return readFrom(in, 0, Sizing.DEFAULT_MAX_LOAD);
    }

    /**
     * As {@link #readFrom(InputStream)}, but the set is sized as by {@link #RobinHoodLongSet(long, double)}. A stream
     * holds no sizing, so use this to bring a presized set back in the memory that it had.
     *
     * @throws IllegalArgumentException as that constructor does; nothing has then been read
     */
    public static RobinHoodLongSet readFrom(InputStream in, long expectedSize, double maxLoad) throws IOException {
        RobinHoodLongSet set = new RobinHoodLongSet(expectedSize, maxLoad);
        Kinds.expect(in, Header.LONG_SET);
        Filling.read(in, set.table);
        return set;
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
}
