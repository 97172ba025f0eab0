package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Layout.LONG_ENTRIES;
import static dev.sherwood.robinhood.internal.segment.Layout.OBJECT_ENTRIES;
import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;
import static dev.sherwood.robinhood.internal.segment.Words.get;
import static dev.sherwood.robinhood.internal.segment.Words.peek;

import dev.sherwood.kcas.internal.Token;
import dev.sherwood.robinhood.internal.segment.InHash;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Leaf;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Shelf;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The maps whose values are objects. A slot holds 42 bits of a hash and the number of an entry on the segment's
 * {@link Shelf}. Keys that agree in those bits share one word, and a {@link Bucket}.
 *
 * <p>Invariant: <b>if a live word names an entry, the stamp advances before that entry is released or copied to another
 * segment.</b> Every removal advances the stamp, and so does the end of a freeze. So a read takes the stamp, a word,
 * its entry and the stamp again, and is linearized at its read of the value. A key's methods run after that, and they
 * and a caller's function run with nothing held.
 *
 * <p>A key is given as its hash and itself, which for a {@code long} is {@link InHash#KEY}.
 *
 * @param <V> the type of the values
 */
public class EntryTable<V> extends Table {
    /** A map with shelves no longer than this is probably in cache. */
    private static final int CACHED_ELEMENTS = 4096;

    public EntryTable(Sizing sizing) {
        this(sizing, randomSeed());
    }

    public EntryTable(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @SuppressWarnings("unchecked") // Only a V is ever put.
    private @Nullable V typed(@Nullable Object value) {
        return (V) value;
    }

    /** The value of a {@code long} key. */
    public final @Nullable V find(long hash) {
        return find(LONG_ENTRIES, hash, InHash.KEY);
    }

    /** The value of a key that is an object. */
    public final @Nullable V find(long hash, Object key) {
        return find(OBJECT_ENTRIES, hash, key);
    }

    // find and write make one try at the common case. They leave marks, buckets, frozen slots and rival writers to
    // writeSlowly, and test for all of those at once, for the reason that Probe.doubt gives.

    private @Nullable V find(Layout layout, long hash, Object key) {
        @Nullable Object[] shelf = hintedShelf(hash);
        long[] segment = Shelf.segment(shelf);
        long word = layout.word(hash);
        int home = home(layout, segment, word);
        long stamp = peek(segment, STAMP);
        int touched = Shelf.touch(layout, shelf, home);
        long slot = peek(segment, Probe.seek(layout, segment, home, word));
        if (layout.order(slot) == word) {
            // Another long key has this word so seldom that it can join the doubts, and cost no branch of its own.
            int other = layout.hasDisplacedBits() ? Shelf.compareDisplaced(shelf, slot, hash) : 0;
            Object held = layout.hasDisplacedBits() ? key : Shelf.key(layout, shelf, slot, hash);
            Object value = Shelf.peekValue(layout, shelf, slot);
            if ((doubt(segment, slot, stamp) | touched | other) >= 0 && !(value instanceof Token)) {
                return held == key || key.equals(held) ? typed(value) : null;
            }
        } else if (Probe.provesMiss(layout, segment, slot, word, stamp)) {
            return null;
        }
        return writeSlowly(hash, key, Condition.IF_ABSENT, null, null);
    }

    /**
     * Sets a key's value if the condition allows, and either way returns the value that it had. Null stands for absence
     * throughout. A removal on no condition needs no memory, unless its key is in a bucket.
     *
     * <p>It is kept as one method of over 325 bytes, which the compiler does not inline. Otherwise a caller's loop of
     * lookups would wait for all of it to be compiled, and again after each rare event.
     */
    public final @Nullable V write(
            long hash, Object key, Condition condition, @Nullable Object expected, @Nullable V value) {
        @Nullable Object[] shelf = hintedShelf(hash);
        long[] segment = Shelf.segment(shelf);
        long word = OBJECT_ENTRIES.word(hash);
        long stamp = peek(segment, STAMP);
        int home = home(OBJECT_ENTRIES, segment, word);
        int touched = Shelf.touch(layout(), shelf, home);
        int index = Probe.glance(OBJECT_ENTRIES, segment, home, word, stamp);
        if (index < 0) {
            if (value == null || !condition.allows(null, expected)) {
                return null;
            }
            Reentry.refuse(this, hash, key);
            if (EntryWrites.add(this, shelf, -index, hash, key, value)) {
                return null;
            }
        }
        long slot = index > 0 ? peek(segment, index) : Slot.EMPTY;
        if (OBJECT_ENTRIES.order(slot) == word) {
            Object heldKey = Shelf.key(layout(), shelf, slot, hash);
            Object held = Shelf.peekValue(layout(), shelf, slot);
            if ((doubt(segment, slot, stamp) | touched) >= 0
                    && held != null
                    && !(held instanceof Token)
                    && (heldKey == key || key.equals(heldKey))) {
                if (!condition.allows(held, expected)) {
                    return typed(held);
                }
                Reentry.refuse(this, hash, key);
                if (value == null && condition == Condition.ALWAYS) {
                    Object last = EntryWrites.remove(this, shelf, index, hash, slot, stamp);
                    if (last != null) {
                        return typed(last);
                    }
                } else if (EntryWrites.change(new Site(this, shelf, index, hash, slot, stamp, held), value)) {
                    return typed(held);
                }
            }
        }
        return writeSlowly(hash, key, condition, expected, value);
    }

    /** Negative unless a slot's entry, which has just been read, was its own and no bucket. */
    public static long doubt(long[] segment, long slot, long stamp) {
        return Probe.movement(segment, stamp) | -(slot & Slot.FLAG);
    }

    /**
     * Starts to fetch the slot and the entry of a {@code long} key. The caller must use the result, which means
     * nothing.
     */
    public final long touch(long hash) {
        @Nullable Object[] shelf = hintedShelf(hash);
        long[] segment = Shelf.segment(shelf);
        int home = home(LONG_ENTRIES, segment, LONG_ENTRIES.word(hash));
        return segment[home] + Shelf.touch(LONG_ENTRIES, shelf, home);
    }

    /** A {@link #write} in any state of the table. */
    private @Nullable V writeSlowly(
            long hash, Object key, Condition condition, @Nullable Object expected, @Nullable V value) {
        // Once an equal key has been met, a retry need not compare the two again.
        Object known = key;
        while (true) {
            @Nullable Object[] shelf = (Object[]) recheck(hash);
            long[] segment = Shelf.segment(shelf);
            long stamp = get(segment, STAMP);
            int index = Probe.find(this, OBJECT_ENTRIES, segment, hash);
            if (index < 0
                    && (value == null || !condition.allows(null, expected) || add(shelf, -index, hash, key, value))) {
                return null;
            }
            long slot = index > 0 ? get(segment, index) : Slot.EMPTY;
            if (!Probe.holds(OBJECT_ENTRIES, slot, OBJECT_ENTRIES.word(hash))) {
                continue;
            }
            Object heldKey = Shelf.key(layout(), shelf, slot, hash);
            Object held = Shelf.value(layout(), shelf, slot);
            if (heldKey == null || held == null || get(segment, STAMP) != stamp) {
                continue;
            }
            if (!Slot.isFlagged(slot) && (heldKey == known || key.equals(heldKey))) {
                known = heldKey;
                if (!condition.allows(held, expected)) {
                    return typed(held);
                }
                if (!isWritable(segment, hash, key, slot)) {
                    continue;
                }
                if (value == null && condition == Condition.ALWAYS) {
                    Object last = EntryWrites.remove(this, shelf, index, hash, slot, stamp);
                    if (last != null) {
                        return typed(last);
                    }
                } else if (EntryWrites.change(new Site(this, shelf, index, hash, slot, stamp, held), value)) {
                    return typed(held);
                }
            } else {
                Object previous = Slot.isFlagged(slot) ? ((Bucket) held).get(BucketWrites.nameOf(hash, key)) : null;
                if (!condition.allows(previous, expected)
                        || (previous == null && value == null)
                        || share(new Site(this, shelf, index, hash, slot, stamp, held), heldKey, key, value)) {
                    return typed(previous);
                }
            }
        }
    }

    private boolean add(@Nullable Object[] shelf, int index, long hash, Object key, Object value) {
        long[] segment = Shelf.segment(shelf);
        return isWritable(segment, hash, key, get(segment, index))
                && EntryWrites.add(this, shelf, index, hash, key, value);
    }

    /** Tries once to write a key at a word that has a bucket, or another key. */
    private boolean share(Site site, Object heldKey, Object key, @Nullable Object value) {
        if (!isWritable(site.segment(), site.hash(), key, site.slot())) {
            return false;
        }
        Bucket old = Slot.isFlagged(site.slot()) ? (Bucket) site.value() : Bucket.EMPTY.with(heldKey, site.value());
        Object name = BucketWrites.nameOf(site.hash(), key);
        Bucket next = value == null ? old.without(name) : old.with(name, value);
        return BucketWrites.replace(site, next, next.size() - old.size());
    }

    private boolean isWritable(long[] segment, long hash, Object key, long slot) {
        Reentry.refuse(this, hash, key);
        if (Slot.isFrozen(slot)) {
            rebuild(segment, hash);
        }
        return !Slot.isFrozen(slot);
    }

    /** Removes a key, and returns the value that it had. */
    public final @Nullable V remove(long hash, Object key) {
        return write(hash, key, Condition.ALWAYS, null, null);
    }

    /** The value of either kind of key. */
    final @Nullable V findEither(long hash, Object key) {
        return key == InHash.KEY ? find(hash) : find(hash, key);
    }

    /** Sets or removes a key's value if it equals the expected one, and returns whether it did. */
    public final boolean replaceEqual(long hash, Object key, Object expected, @Nullable V value) {
        for (Object seen = findEither(hash, key); seen != null && (seen == expected || expected.equals(seen)); ) {
            Object witness = write(hash, key, Condition.IF_SAME, seen, value);
            if (witness == seen) {
                return true;
            }
            seen = witness;
        }
        return false;
    }

    /**
     * Gives a key the value that a function makes of its present one, if the condition allows, and returns the value
     * that it is left with. The function runs again only if the entry has changed.
     */
    public final @Nullable V compute(
            long hash, Object key, Condition condition, Function<@Nullable V, @Nullable V> function) {
        V first = findEither(hash, key);
        return condition.allows(first, null)
                ? new Computation.OfEntry<>(this, hash, key, condition, function).from(first)
                : first;
    }

    public final @Nullable V merge(
            long hash, Object key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        Objects.requireNonNull(value, "value");
        Objects.requireNonNull(function, "function");
        return compute(hash, key, Condition.ALWAYS, old -> old == null ? value : function.apply(old, value));
    }

    @Override
    public final boolean fetch(Object leaf, int index, long word, long hash, Payload payload) {
        @Nullable Object[] shelf = (Object[]) leaf;
        long[] segment = Shelf.segment(shelf);
        long stamp = peek(segment, STAMP);
        long slot = peek(segment, index);
        while (OBJECT_ENTRIES.order(slot) != OBJECT_ENTRIES.order(word) || !readEntry(shelf, slot, stamp, payload)) {
            shelf = (Object[]) recheck(hash);
            segment = Shelf.segment(shelf);
            stamp = get(segment, STAMP);
            int found = Probe.find(this, OBJECT_ENTRIES, segment, hash);
            if (found < 0) {
                return false;
            }
            slot = found == Probe.RETRY ? Slot.EMPTY : Slot.thaw(get(segment, found));
        }
        return true;
    }

    private boolean readEntry(@Nullable Object[] shelf, long slot, long stamp, Payload payload) {
        Object value;
        if (layout().hasDisplacedBits()) {
            payload.number = Shelf.displacedBits(shelf, Slot.entry(slot));
            value = Shelf.value(LONG_ENTRIES, shelf, slot);
        } else {
            payload.key = Shelf.key(OBJECT_ENTRIES, shelf, slot, 0);
            value = Shelf.value(OBJECT_ENTRIES, shelf, slot);
        }
        payload.value = value;
        return Probe.movement(Shelf.segment(shelf), stamp) >= 0;
    }

    /** A scan goes in no order that the processor could foresee, and looks at the class of each value. */
    @Override
    public final int warm(Object leaf) {
        Object[] shelf = (Object[]) leaf;
        int marks = 0;
        for (int index = shelf.length > CACHED_ELEMENTS ? 0 : shelf.length; index < shelf.length; index++) {
            marks += shelf[index] instanceof Token ? 1 : 0;
        }
        return marks;
    }

    @Override
    public final int keysIn(Object leaf) {
        long[] segment = Leaf.segment(leaf);
        int keys = super.keysIn(leaf);
        for (int index = Segment.FIRST_SLOT, last = Segment.lastSlot(segment); index < last; index++) {
            if (Slot.isFlagged(segment[index])
                    && Shelf.value(layout(), (Object[]) leaf, segment[index]) instanceof Bucket bucket) {
                keys += bucket.size() - 1;
            }
        }
        return keys;
    }

    /** An overwrite that saw a live slot read the stamp before this advances it, and so can no longer succeed. */
    @Override
    protected final void freeze(long[] segment, long hash) {
        Writes.freeze(OBJECT_ENTRIES, segment);
        EntryWrites.advanceStamp(segment, 0);
    }
}
