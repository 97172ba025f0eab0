package dev.sherwood.elided;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.sherwood.robinhood.ConcurrentLongSet;
import dev.sherwood.robinhood.RobinHoodLongSet;
import dev.sherwood.robinhood.internal.bulk.Cloning;
import dev.sherwood.robinhood.internal.bulk.Filling;
import dev.sherwood.robinhood.internal.bulk.SetBatches;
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
 * A set of {@code long} keys that runs single-threaded Robin Hood code under an elided lock: a lock that operations
 * skip unless they keep conflicting. The JVM offers no hardware transactions, so this is a <em>software analogue</em>
 * of lock elision, built on version numbers.
 *
 * <p><b>This set can block.</b> An operation first <em>speculates</em>: it tries to run without the lock. A try that
 * succeeds is a <em>commit</em>, and a try that must be repeated is an <em>abort</em>. After too many aborts the
 * operation takes the lock, which is a <em>fallback</em>. Threads that wait for the lock are parked and each gets its
 * turn, so every operation finishes however busy the writers are.
 *
 * <p>A thread that is suspended in the middle of a write blocks every thread that needs the same slots, readers
 * included, and then every thread that needs the lock. A step of a scan can fall back on the lock too. Waits cannot be
 * interrupted, and, as with any lock, a {@link StackOverflowError} in the middle of a write can leave the set unusable.
 * {@link RobinHoodLongSet} is about as fast and never blocks, so prefer it unless you have measured a gain.
 *
 * <p>It sizes itself, grows and shrinks as {@link RobinHoodLongSet} does, and takes the same memory.
 *
 * @see ConcurrentLongSet the contract of each operation
 */
public final class ElidedLongSet implements ConcurrentLongSet, Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredKeys table;

    /** Creates an empty set, as {@link RobinHoodLongSet#RobinHoodLongSet()} does. */
    public ElidedLongSet() {
        this(0);
    }

    /**
     * Creates a set with spare room, for speed, as {@link RobinHoodLongSet#RobinHoodLongSet(long)} does.
     *
     * @param expectedSize the number of keys to reserve room for; this is not a limit, and zero reserves nothing
     */
    public ElidedLongSet(long expectedSize) {
        this(expectedSize, ElisionOptions.defaults());
    }

    /**
     * Creates a set just large enough for {@code expectedSize} keys, as
     * {@link RobinHoodLongSet#RobinHoodLongSet(long, double)} does.
     *
     * @param expectedSize the number of keys to reserve room for; this is not a limit, and zero reserves nothing
     * @param maxLoad the fraction of slots that may be in use before a segment (one part of the table) grows, from 0.01
     *     to 0.99
     */
    public ElidedLongSet(long expectedSize, double maxLoad) {
        this(expectedSize, maxLoad, ElisionOptions.defaults());
    }

    /**
     * As {@link #ElidedLongSet(long)}, with options.
     *
     * @param expectedSize the number of keys to reserve room for; this is not a limit, and zero reserves nothing
     */
    public ElidedLongSet(long expectedSize, ElisionOptions options) {
        FirstUse.prepare();
        table = new StoredKeys(Sizing.of(ElidedTable.LAYOUT, expectedSize), Objects.requireNonNull(options, "options"));
    }

    /**
     * As {@link #ElidedLongSet(long, double)}, with options.
     *
     * @param expectedSize the number of keys to reserve room for; this is not a limit, and zero reserves nothing
     * @param maxLoad the fraction of slots that may be in use before a segment (one part of the table) grows, from 0.01
     *     to 0.99
     */
    public ElidedLongSet(long expectedSize, double maxLoad, ElisionOptions options) {
        FirstUse.prepare();
        table = new StoredKeys(
                Sizing.of(ElidedTable.LAYOUT, expectedSize, maxLoad), Objects.requireNonNull(options, "options"));
    }

    ElidedLongSet(StoredKeys table) {
        this.table = table;
    }

    @FromJson
    private ElidedLongSet(long[] contents) {
        this();
        table.load(contents);
    }

    @JsonValue
    private long[] contents() {
        return table.contents();
    }

    /**
     * Returns the counts of commits, aborts and fallbacks since the set was made.
     *
     * @throws IllegalStateException unless the set was made {@linkplain ElisionOptions#withStatistics with statistics}
     */
    public ElisionStatistics statistics() {
        return table.statistics();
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
     * Returns a new set of the keys that a scan sees. The copy has the same options and {@code maxLoad}. It does not
     * inherit {@code expectedSize}, so it reserves no room.
     */
    @Override
    public ElidedLongSet copy() {
        StoredKeys empty =
                new StoredKeys(table.sizing().unreserved(), table.seed(), table.options(), new FallbackLock(true));
        ElidedLongSet copy = new ElidedLongSet(empty);
        if (!Cloning.tryCopy(table, empty)) {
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
        if (table.needsSingleWrites() || !table.clearSegments()) {
            ConcurrentLongSet.super.clear();
        }
    }

    @Override
    public String toString() {
        return "ElidedLongSet[size=" + size() + "]";
    }

    Table table() {
        return table;
    }

    /** Reads a set as {@link RobinHoodLongSet#readFrom(InputStream)} does, and gives it the default options. */
    public static ElidedLongSet readFrom(InputStream in) throws IOException {
        return readFrom(in, ElisionOptions.defaults());
    }

    /** Reads a set as {@link RobinHoodLongSet#readFrom(InputStream)} does, and gives it these options. */
    public static ElidedLongSet readFrom(InputStream in, ElisionOptions options) throws IOException {
        return new ElidedLongSet(0, options).read(in);
    }

    /** Reads a set as {@link RobinHoodLongSet#readFrom(InputStream, long, double)} does, with the default options. */
    public static ElidedLongSet readFrom(InputStream in, long expectedSize, double maxLoad) throws IOException {
        return readFrom(in, expectedSize, maxLoad, ElisionOptions.defaults());
    }

    /** Reads a set as {@link RobinHoodLongSet#readFrom(InputStream, long, double)} does, with these options. */
    public static ElidedLongSet readFrom(InputStream in, long expectedSize, double maxLoad, ElisionOptions options)
            throws IOException {
        return new ElidedLongSet(expectedSize, maxLoad, options).read(in);
    }

    private ElidedLongSet read(InputStream in) throws IOException {
        int kind = Header.read(in);
        if (kind != Header.LONG_SET) {
            // This always throws. Only the list of kinds, in that package, can say what the stream holds.
            RobinHoodLongSet.readFrom(Header.putBack(kind, in));
        }
        Filling.read(in, table);
        return this;
    }

    /** Stores the options and the keys that a scan sees, and not the sizing or the statistics. */
    @Serial
    private Object writeReplace() {
        return new SerialForm(this, table.options());
    }

    /** Refuses a stream that bypasses the serial form. */
    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw new InvalidObjectException("the stream is altered: it holds a set without its serial form");
    }
}
