package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Layout.LONG_ENTRIES;
import static dev.sherwood.robinhood.internal.segment.Layout.OBJECT_ENTRIES;
import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;
import static dev.sherwood.robinhood.internal.segment.Words.get;
import static dev.sherwood.robinhood.internal.segment.Words.peek;

import dev.sherwood.robinhood.internal.segment.Leaf;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Shelf;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The maps whose values are objects. A slot holds 42 bits of a hash and the number of an entry on the segment's
 * {@link Shelf}. Keys that agree in those bits share one {@linkplain Slot#FLAG flagged} word, whose entry is a
 * {@link Bucket}.
 *
 * <p>Entries and buckets never change, so <b>the words alone are the state of the map</b>, and the set's protocol
 * serves as it is. A new value takes a new entry, and one CAS on the word. A write is linearized at the change of its
 * word, and a read at its read of the word. A key's methods and a caller's function run with nothing held.
 *
 * <p>A key is given as its hash and itself. A {@code long} is all in its hash, and passes null for itself.
 *
 * @param <V> the type of the values
 */
public class EntryTable<V> extends Table {
    /** For {@link #exchange}: expects anything, absence included. */
    public static final Object ANYTHING = new Object();
    /** For {@link #exchange}: expects any value. */
    public static final Object ANY_VALUE = new Object();

    private static final Object NOTHING = new Object();
    private static final Object LOST = new Object();
    /** What {@link #glance} returns if it cannot tell. It is no live word. */
    private static final long UNSURE = -1;

    public EntryTable(Sizing sizing) {
        this(sizing, randomSeed());
    }

    public EntryTable(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    public final boolean hasLongKeys() {
        return layout().hasDisplacedBits();
    }

    @SuppressWarnings("unchecked") // Only a V is ever put.
    private @Nullable V typed(@Nullable Object value) {
        return (V) value;
    }

    /** The value of a {@code long} key. */
    public @Nullable V find(long hash) {
        @Nullable Object[] shelf = hintedShelf(hash);
        long slot = glance(Shelf.segment(shelf), hash);
        if (slot == Slot.EMPTY) {
            return null;
        }
        if (slot != UNSURE) {
            Object value = Shelf.value(LONG_ENTRIES, shelf, slot);
            if (value != null && Shelf.displacedBits(shelf, slot) == Slot.displacedBits(hash)) {
                return typed(value);
            }
        }
        return exchange(hash, null, NOTHING, null);
    }

    /** The value of a key that is an object. */
    public @Nullable V find(long hash, Object key) {
        @Nullable Object[] shelf = hintedShelf(hash);
        long slot = glance(Shelf.segment(shelf), hash);
        if (slot == Slot.EMPTY) {
            return null;
        }
        if (slot != UNSURE) {
            Object held = Shelf.key(OBJECT_ENTRIES, shelf, slot);
            Object value = Shelf.value(OBJECT_ENTRIES, shelf, slot);
            if (held != null && value != null) {
                return held == key || key.equals(held) ? typed(value) : null;
            }
        }
        return exchange(hash, key, NOTHING, null);
    }

    /** The hash's word, or EMPTY if it was absent, or UNSURE on meeting a mark, a bucket or a frozen slot. */
    private long glance(long[] segment, long hash) {
        long word = OBJECT_ENTRIES.word(hash);
        long stamp = peek(segment, STAMP);
        long slot = peek(segment, Probe.seek(OBJECT_ENTRIES, segment, home(OBJECT_ENTRIES, segment, word), word));
        if (OBJECT_ENTRIES.order(slot) == word) {
            return Slot.isFlagged(slot) ? UNSURE : slot;
        }
        return Probe.provesMiss(OBJECT_ENTRIES, segment, slot, word, stamp) ? Slot.EMPTY : UNSURE;
    }

    /**
     * Sets a key's value if it has the expected one, by identity, and either way returns the value that it had. Null
     * stands for absence throughout.
     */
    public @Nullable V exchange(long hash, @Nullable Object key, @Nullable Object expected, @Nullable V value) {
        for (@Nullable Object[] shelf = hintedShelf(hash); ; shelf = (Object[]) recheck(hash)) {
            int index = Probe.find(this, OBJECT_ENTRIES, Shelf.segment(shelf), hash);
            if (index > 0) {
                Object previous = exchangeAt(shelf, index, hash, key, expected, value);
                if (previous != LOST) {
                    return typed(previous);
                }
            } else if (index != Probe.RETRY
                    && (value == null || !changes(expected, null, value) || add(shelf, -index, hash, key, value))) {
                return null;
            }
        }
    }

    private static boolean changes(@Nullable Object expected, @Nullable Object previous, @Nullable Object value) {
        boolean met = expected == previous || expected == ANYTHING || (expected == ANY_VALUE && previous != null);
        return met && (previous != null || value != null);
    }

    private @Nullable Object exchangeAt(
            @Nullable Object[] shelf,
            int index,
            long hash,
            @Nullable Object key,
            @Nullable Object expected,
            @Nullable Object value) {
        long slot = get(Shelf.segment(shelf), index);
        if (!Probe.holds(OBJECT_ENTRIES, slot, OBJECT_ENTRIES.word(hash))) {
            return LOST;
        }
        Object heldKey = Shelf.key(layout(), shelf, slot);
        Object held = Shelf.value(layout(), shelf, slot);
        if (heldKey == null || held == null) {
            return LOST;
        }
        Bucket bucket;
        if (Slot.isFlagged(slot)) {
            bucket = (Bucket) held;
        } else if (key == null ? Shelf.hash(shelf, slot) == hash : key == heldKey || key.equals(heldKey)) {
            return !changes(expected, held, value) || replace(shelf, index, hash, key, slot, heldKey, value, 0)
                    ? held
                    : LOST;
        } else if (changes(expected, null, value)) {
            bucket = Bucket.EMPTY.with(key == null ? (Object) Shelf.hash(shelf, slot) : heldKey, held);
        } else {
            return null;
        }
        // Among long keys, a bucket tells one from another by its hash.
        Object name = key == null ? (Object) hash : key;
        Object previous = bucket.get(name);
        if (!changes(expected, previous, value)) {
            return previous;
        }
        Bucket next = value == null ? bucket.without(name) : bucket.with(name, value);
        return replaceBucket(shelf, index, hash, key, slot, next, previous == null, value == null) ? previous : LOST;
    }

    private boolean replaceBucket(
            @Nullable Object[] shelf,
            int index,
            long hash,
            @Nullable Object key,
            long slot,
            Bucket next,
            boolean grows,
            boolean shrinks) {
        if (next.isEmpty()) {
            return replace(shelf, index, hash, key, slot, next, null, 0);
        }
        if (grows) {
            arrive();
        }
        boolean done;
        try {
            done = replace(shelf, index, hash, key, slot, next, next, Slot.FLAG);
        } catch (OutOfMemoryError | RuntimeException e) {
            // These come only before the change. After a stack overflow the key may be there, so it stays counted.
            if (grows) {
                depart();
            }
            throw e;
        }
        if (done ? shrinks : grows) {
            depart();
        }
        return done;
    }

    private boolean add(@Nullable Object[] shelf, int index, long hash, @Nullable Object key, Object value) {
        if (!isWritable(shelf, hash, key, get(Shelf.segment(shelf), index))) {
            return false;
        }
        int entry = fill(shelf, hash, key, value);
        if (entry == Shelf.SPENT) {
            return false;
        }
        try {
            if (!Writes.insert(this, OBJECT_ENTRIES, Shelf.segment(shelf), index, hash, naming(hash, entry), 0)) {
                Shelf.empty(layout(), shelf, entry);
                return false;
            }
        } catch (OutOfMemoryError | IllegalStateException e) {
            // These come only before the change. After a stack overflow a word may name the entry, so it stays.
            Shelf.empty(layout(), shelf, entry);
            throw e;
        }
        Shelf.noteWrite(shelf);
        return true;
    }

    /** Tries once to give a word a new entry, or to remove it if there is no value. */
    private boolean replace(
            @Nullable Object[] shelf,
            int index,
            long hash,
            @Nullable Object key,
            long slot,
            Object keptKey,
            @Nullable Object value,
            long flag) {
        if (!isWritable(shelf, hash, key, slot)) {
            return false;
        }
        if (value == null) {
            if (!Writes.delete(this, OBJECT_ENTRIES, Shelf.segment(shelf), index, hash, slot, 0)) {
                return false;
            }
        } else {
            int entry = fill(shelf, hash, keptKey, value);
            if (entry == Shelf.SPENT) {
                return false;
            }
            if (!Words.compareAndSet(Shelf.segment(shelf), index, slot, naming(hash, entry) | flag)) {
                Shelf.empty(layout(), shelf, entry);
                return false;
            }
        }
        Shelf.empty(layout(), shelf, Slot.entry(slot));
        Shelf.noteWrite(shelf);
        return true;
    }

    /** The word for a hash that names an entry, with no flag. */
    private static long naming(long hash, int entry) {
        return Slot.withEntry(OBJECT_ENTRIES.word(hash), entry) & ~Slot.FLAG;
    }

    private boolean isWritable(@Nullable Object[] shelf, long hash, @Nullable Object key, long slot) {
        Reentry.refuse(this, hash, key);
        if (Slot.isFrozen(slot)) {
            rebuild(Shelf.segment(shelf), hash);
        }
        return !Slot.isFrozen(slot);
    }

    private int fill(@Nullable Object[] shelf, long hash, @Nullable Object key, Object value) {
        int entry = Shelf.fill(layout(), shelf, hash, key, value);
        if (entry == Shelf.SPENT) {
            rebuild(Shelf.segment(shelf), hash);
        }
        return entry;
    }

    private @Nullable V findEither(long hash, @Nullable Object key) {
        return key == null ? find(hash) : find(hash, key);
    }

    /** Sets or removes a key's value if it equals the expected one, and returns whether it did. */
    public boolean replaceEqual(long hash, @Nullable Object key, Object expected, @Nullable V value) {
        for (Object seen = findEither(hash, key); seen != null && (seen == expected || expected.equals(seen)); ) {
            Object witness = exchange(hash, key, seen, value);
            if (witness == seen) {
                return true;
            }
            seen = witness;
        }
        return false;
    }

    /**
     * Gives a key the value that a function makes of its present one, and returns the value that it is left with. The
     * function runs again only if the entry has changed.
     *
     * @param when as {@code expected} in {@link #exchange}: in any other state the key is left alone
     */
    public @Nullable V compute(
            long hash, @Nullable Object key, @Nullable Object when, Function<@Nullable V, @Nullable V> function) {
        V seen = findEither(hash, key);
        for (long defeats = 0; changes(when, seen, ANY_VALUE); defeats++) {
            Reentry watch = defeats < Reentry.DEFEATS_BEFORE_WATCH ? null : Reentry.watch(this, hash, key);
            V value;
            try {
                value = function.apply(seen);
            } finally {
                if (watch != null) {
                    watch.end();
                }
            }
            V witness = exchange(hash, key, seen, value);
            if (witness == seen) {
                return value;
            }
            seen = witness;
        }
        return seen;
    }

    public @Nullable V merge(
            long hash,
            @Nullable Object key,
            V value,
            BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        Objects.requireNonNull(value, "value");
        Objects.requireNonNull(function, "function");
        return compute(hash, key, ANYTHING, old -> old == null ? value : function.apply(old, value));
    }

    @Override
    public final boolean fetch(Object leaf, int index, long word, long hash, Payload payload) {
        @Nullable Object[] shelf = (Object[]) leaf;
        long slot = peek(Shelf.segment(shelf), index);
        while (OBJECT_ENTRIES.order(slot) != OBJECT_ENTRIES.order(word) || !readEntry(shelf, slot, payload)) {
            shelf = (Object[]) recheck(hash);
            int found = Probe.find(this, OBJECT_ENTRIES, Shelf.segment(shelf), hash);
            if (found < 0) {
                return false;
            }
            slot = found == Probe.RETRY ? Slot.EMPTY : Slot.thaw(get(Shelf.segment(shelf), found));
        }
        return true;
    }

    /** It fails on an emptied entry, which means that the word has changed. */
    private boolean readEntry(@Nullable Object[] shelf, long slot, Payload payload) {
        payload.key = Shelf.key(layout(), shelf, slot);
        payload.value = Shelf.value(layout(), shelf, slot);
        payload.number = hasLongKeys() ? Shelf.displacedBits(shelf, slot) : 0;
        return payload.key != null && payload.value != null;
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

    @Override
    protected final void freeze(long[] segment, long hash) {
        Writes.freeze(OBJECT_ENTRIES, segment);
    }
}
