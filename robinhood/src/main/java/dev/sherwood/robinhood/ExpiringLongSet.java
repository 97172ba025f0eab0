package dev.sherwood.robinhood;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.sherwood.robinhood.internal.format.StreamKind;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Table;
import dev.sherwood.robinhood.internal.table.TimedTable.Call;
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
 * A lock-free set of {@code long} keys, each of which stays for a window of time. It drops the repeats of an endless
 * stream of events, in memory that follows the keys in the window.
 *
 * <p><b>Time.</b> A key that is added at t is present before t + window, and absent from that moment on, to the
 * millisecond. Here t is the set's time during the call. That is the greatest reading of the clock so far, so a clock
 * that steps back brings no key back, and no key expires until it has caught up.
 *
 * <p><b>Threads.</b> Operations on single keys are linearizable and lock-free. Of threads that race to add one key, new
 * or expired, one gets true. {@code addAll} gives the results of single calls in array order, and takes ranges and
 * results as {@link ConcurrentLongSet} does. Sets compare by identity.
 *
 * <p><b>Memory.</b> There is no thread and no timer. Expired keys go when their segment fills. Besides that, once in a
 * window, writes look at one segment each and shrink those that have mostly expired.
 */
public final class ExpiringLongSet implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredDeadlines.OfLongs table;

    /**
     * Creates an empty set on the system's clock.
     *
     * @throws IllegalArgumentException if the window is under a millisecond
     */
    public ExpiringLongSet(Duration window) {
        this(window, InstantSource.system());
    }

    /**
     * Creates an empty set. Every thread that uses it calls the clock's {@link InstantSource#millis millis}.
     *
     * @throws IllegalArgumentException if the window is under a millisecond
     */
    public ExpiringLongSet(Duration window, InstantSource clock) {
        FirstUse.ofExpiringLongSet();
        table = new StoredDeadlines.OfLongs(Sizing.of(Layout.TIMED_KEYS, 0), Table.randomSeed(), window, clock);
    }

    ExpiringLongSet(StoredDeadlines.OfLongs table) {
        this.table = table;
    }

    /** For Kryo and Gson. */
    private ExpiringLongSet() {
        this(StoredDeadlines.ANY_WINDOW);
    }

    @JsonCreator
    private ExpiringLongSet(long[] contents) {
        this();
        table.load(contents);
    }

    @JsonValue
    private long[] contents() {
        return table.contents();
    }

    /** Returns how long a key stays. */
    public Duration window() {
        return table.window().length();
    }

    /** Starts a key's window and returns true if the key is absent. If it is present, nothing changes. */
    public boolean add(long key) {
        table.prepareWrite();
        return table.apply(Layout.TIMED_KEYS, Call.ADD, table.hash(key), 0);
    }

    /** Starts a key's window again, or for the first time, and returns whether the key was absent. */
    public boolean renew(long key) {
        table.prepareWrite();
        return table.apply(Layout.TIMED_KEYS, Call.RENEW, table.hash(key), 0);
    }

    /** Removes a key, and returns whether it was present. */
    public boolean remove(long key) {
        table.prepareWrite();
        return table.apply(Layout.TIMED_KEYS, Call.REMOVE, table.hash(key), 0);
    }

    /** Returns whether a key is present. If it finds the key expired, it drops it. */
    public boolean contains(long key) {
        table.readClock();
        return table.apply(Layout.TIMED_KEYS, Call.CONTAINS, table.hash(key), 0);
    }

    /** Adds the keys, and returns how many were absent. */
    public int addAll(long[] keys) {
        return addAll(keys, 0, Objects.requireNonNull(keys, "keys").length);
    }

    /** Adds the keys in a range, and returns how many were absent. */
    public int addAll(long[] keys, int from, int to) {
        return table.addEach(keys, from, to, null);
    }

    /** Adds the keys, records which were absent, and returns how many. */
    public int addAll(long[] keys, boolean[] results) {
        return addAll(keys, 0, Objects.requireNonNull(keys, "keys").length, results);
    }

    /** Adds the keys in a range, records which were absent, and returns how many. */
    public int addAll(long[] keys, int from, int to, boolean[] results) {
        return table.addEach(keys, from, to, Objects.requireNonNull(results, "results"));
    }

    /**
     * Returns the number of keys that take memory: those that are present, and those that have expired but have not
     * been dropped yet. Call {@link #purge} first to count only the former. It is exact when no write is in progress.
     */
    public long size() {
        return table.count();
    }

    /**
     * Drops every key that has expired, and gives back its memory. Only a set that is no longer written to needs it.
     */
    public void purge() {
        table.purge();
    }

    /**
     * Writes the window, and each present key with its deadline, at 16 bytes a key. Writers may run meanwhile, and a
     * key that they write may be left out. It flushes the stream, and does not close it.
     *
     * @throws IOException if writing fails; what has been written is then refused as cut off
     */
    public void writeTo(OutputStream out) throws IOException {
        table.writeTo(out);
    }

    /**
     * Reads a set that {@link #writeTo} wrote, on the system's clock.
     *
     * @throws IOException as {@link #readFrom(InputStream, InstantSource)} does
     */
    public static ExpiringLongSet readFrom(InputStream in) throws IOException {
        return readFrom(in, InstantSource.system());
    }

    /**
     * Reads a set that {@link #writeTo} wrote, less the keys that have expired by this clock. The others keep their
     * deadlines. It reads no byte past the set's end, and does not close the stream.
     *
     * @throws java.io.EOFException if the stream is cut off
     * @throws java.io.StreamCorruptedException if it is altered
     * @throws InvalidObjectException if it is newer than this library, or holds another kind of collection
     * @throws IOException if reading fails
     */
    public static ExpiringLongSet readFrom(InputStream in, InstantSource clock) throws IOException {
        Objects.requireNonNull(clock, "clock");
        StreamKind.EXPIRING_LONG_SET.expect(in);
        return readAfterHeader(in, clock);
    }

    static ExpiringLongSet readAfterHeader(InputStream in, InstantSource clock) throws IOException {
        ExpiringLongSet set = new ExpiringLongSet(StoredDeadlines.ANY_WINDOW, clock);
        set.table.readAfterHeader(in);
        return set;
    }

    @Override
    public String toString() {
        return "ExpiringLongSet[window=" + window() + ", size=" + size() + "]";
    }

    /** Stores what {@link #writeTo} does. The copy is on the system's clock. */
    @Serial
    private Object writeReplace() {
        return new SerialForm(this);
    }

    /** Refuses a stream that bypasses the serial form. */
    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
