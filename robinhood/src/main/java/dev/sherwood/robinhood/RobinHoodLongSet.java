package dev.sherwood.robinhood;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.sherwood.robinhood.internal.bulk.Cloning;
import dev.sherwood.robinhood.internal.bulk.Gatherer;
import dev.sherwood.robinhood.internal.format.Frames;
import dev.sherwood.robinhood.internal.format.StreamKind;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Membership;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Objects;

/**
 * A lock-free set of {@code long} keys, at eight bytes a slot.
 *
 * <p>Every operation is lock-free, while the set resizes too: a thread that stops at any step cannot stop another.
 * At worst a writer waits about a millisecond for it, and then rebuilds the segment itself.
 * {@link #add}, {@link #remove} and {@link #contains} allocate only as the set grows or shrinks. A bulk lookup or
 * removal allocates under 2 KB.
 * The set grows and shrinks one segment of at most 256 KB at a time, and is not bound to 2<sup>31</sup> keys.
 *
 * @see ConcurrentLongSet the contract of each operation
 */
public final class RobinHoodLongSet extends TableLongSet implements ConcurrentLongSet, Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Kryo and Gson store this field, so its name is part of the stored format. */
    @SuppressWarnings("serial") // Java serialization stores a serial form, and no field.
    private final StoredKeys table;

    /** Creates an empty set, which allocates no slots until it is used and grows at a load of 0.75. */
    public RobinHoodLongSet() {
        this(0);
    }

    /**
     * Creates a set sized for speed: at most half full at {@code expectedSize} keys, and growing at a load of 0.75. It
     * never shrinks below this size.
     *
     * @throws IllegalArgumentException if {@code expectedSize} is negative or beyond what a set can address
     */
    public RobinHoodLongSet(long expectedSize) {
        FirstUse.ofSet();
        table = new StoredKeys(Sizing.of(Layout.KEYS, expectedSize));
    }

    /**
     * Creates a set just large enough to hold {@code expectedSize} keys without growing. A small one takes its memory
     * at its first keys, and one for under 400 may still enlarge a segment that gets more than its share. It never
     * shrinks below this size.
     *
     * @param maxLoad the share of slots in use at which a segment grows (to within 2%, or a few keys), from 0.01 to
     *     0.99; writes slow down sharply above 0.85
     * @throws IllegalArgumentException if {@code expectedSize} is negative or beyond what a set can address, or
     *     {@code maxLoad} is out of range
     */
    public RobinHoodLongSet(long expectedSize, double maxLoad) {
        FirstUse.ofSet();
        table = new StoredKeys(Sizing.of(Layout.KEYS, expectedSize, maxLoad));
    }

    RobinHoodLongSet(StoredKeys table) {
        this.table = table;
    }

    /** Returns a new set of these keys, which may repeat. */
    public static RobinHoodLongSet of(long... keys) {
        RobinHoodLongSet set = new RobinHoodLongSet();
        set.addAll(Objects.requireNonNull(keys, "keys"));
        return set;
    }

    @JsonCreator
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

    /** Returns a new set of the keys that a scan sees. It grows at the same load, and reserves no room. */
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
    protected Membership members() {
        return table;
    }

    /**
     * Reads a set that {@link ConcurrentLongSet#writeTo} wrote, into one that is sized as an empty one grows. It reads
     * no byte past the set's end, and does not close the stream. It needs memory only for the keys that it has checked.
     *
     * @throws java.io.EOFException if the stream is cut off
     * @throws java.io.StreamCorruptedException if it is altered
     * @throws InvalidObjectException if it is newer than this library, or holds another kind of collection
     * @throws IOException if reading fails
     */
    public static RobinHoodLongSet readFrom(InputStream in) throws IOException {
        RobinHoodLongSet set = new RobinHoodLongSet();
        Frames.read(in, StreamKind.LONG_SET, Gatherer.ofKeys(set::addAll));
        return set;
    }

    /** Stores the entries that a scan sees, and not the sizing. */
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
