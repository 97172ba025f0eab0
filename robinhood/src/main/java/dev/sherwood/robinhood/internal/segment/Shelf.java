package dev.sherwood.robinhood.internal.segment;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The objects that a segment's words name, in a bare {@code Object[]}:
 *
 * <pre>
 *   segment | key, value | key, value | ...                    if keys are objects
 *   segment | each entry's displaced bits | value | value | ...   if keys are longs
 * </pre>
 *
 * <p>References never move with their words, as each store would pay the collector's barrier: entries are handed out in
 * order, and a rebuild gathers the live ones onto a new shelf.
 *
 * <p>Invariant: <b>an entry is filled once, before a word names it, and emptied only when no word does or will.</b> So
 * its elements need no ordering of their own: the word publishes them, and a reader finds either what was filled or
 * null. A frozen word is never removed, so its entry is final too.
 */
public final class Shelf {
    private static final @Nullable Object[][] UNUSED_AT = unusedShelves();

    public static final int SPENT = -1;

    private static final int SEGMENT = 0;
    private static final int DISPLACED = 1;
    /** The index of the first entry's value, in either layout. */
    private static final int FIRST_VALUE = 2;

    /** Added to the count of entries taken, once any write has succeeded. */
    private static final long WRITTEN = 1L << 62;

    private Shelf() {}

    private static @Nullable Object[][] unusedShelves() {
        @Nullable Object[][] shelves = new Object[Hash.DIRECTORY_BITS + 1][];
        for (int depth = 0; depth < shelves.length; depth++) {
            shelves[depth] = new Object[] {Segment.unused(depth), new int[0]};
        }
        return shelves;
    }

    /** The shelf of an {@linkplain Segment#unused unused} segment. It has no entries, in either layout. */
    static @Nullable Object[] unused(int depth) {
        return UNUSED_AT[depth];
    }

    public static @Nullable Object[] allocate(Layout layout, long[] segment, int wanted) {
        int entries = Math.min(wanted, Slot.ENTRIES);
        @Nullable Object[] shelf = new Object[valueIndex(layout, entries - 1) + 1];
        shelf[SEGMENT] = segment;
        if (layout.hasDisplacedBits()) {
            shelf[DISPLACED] = new int[entries];
        }
        return shelf;
    }

    public static long[] segment(@Nullable Object[] shelf) {
        return (long[]) Objects.requireNonNull(shelf[SEGMENT]);
    }

    private static int[] displaced(@Nullable Object[] shelf) {
        return (int[]) Objects.requireNonNull(shelf[DISPLACED]);
    }

    private static int valueIndex(Layout layout, int entry) {
        return FIRST_VALUE + entry * layout.references();
    }

    /** The value again if keys are {@code long}s. */
    private static int keyIndex(Layout layout, int entry) {
        return valueIndex(layout, entry) - (layout.references() - 1);
    }

    public static int entries(Layout layout, @Nullable Object[] shelf) {
        return (shelf.length - keyIndex(layout, 0)) / layout.references();
    }

    private static int counter(long[] segment) {
        return segment.length - Segment.ENTRIES_TAKEN;
    }

    private static long taken(@Nullable Object[] shelf) {
        long[] segment = segment(shelf);
        return Segment.isUnused(segment) ? 0 : Words.peek(segment, counter(segment));
    }

    /** Whether a writer has found no entry left. */
    public static boolean isSpent(Layout layout, @Nullable Object[] shelf) {
        return (taken(shelf) & ~WRITTEN) > entries(layout, shelf);
    }

    public static boolean isWritten(@Nullable Object[] shelf) {
        return (taken(shelf) & WRITTEN) != 0;
    }

    /** Needs no atomic instruction after the first write, and no memory. */
    public static void noteWrite(@Nullable Object[] shelf) {
        long[] segment = segment(shelf);
        for (long taken = taken(shelf); (taken & WRITTEN) == 0; taken = taken(shelf)) {
            Words.compareAndSet(segment, counter(segment), taken, taken | WRITTEN);
        }
    }

    /** Fills a new entry, and returns its number, or {@link #SPENT}. The key is ignored if keys are {@code long}s. */
    public static int fill(Layout layout, @Nullable Object[] shelf, long hash, @Nullable Object key, Object value) {
        long[] segment = segment(shelf);
        long taken = Words.getAndAdd(segment, counter(segment), 1) & ~WRITTEN;
        if (taken >= entries(layout, shelf)) {
            return SPENT;
        }
        set(layout, shelf, (int) taken, Slot.displacedBits(hash), key, value);
        return (int) taken;
    }

    private static void set(
            Layout layout,
            @Nullable Object[] shelf,
            int entry,
            int displacedBits,
            @Nullable Object key,
            @Nullable Object value) {
        if (layout.hasDisplacedBits()) {
            displaced(shelf)[entry] = displacedBits;
        } else {
            shelf[keyIndex(layout, entry)] = key;
        }
        shelf[valueIndex(layout, entry)] = value;
    }

    public static void empty(Layout layout, @Nullable Object[] shelf, int entry) {
        shelf[keyIndex(layout, entry)] = null;
        shelf[valueIndex(layout, entry)] = null;
    }

    /** The key that a word names, or its value if keys are {@code long}s. Null means that the entry was emptied. */
    public static @Nullable Object key(Layout layout, @Nullable Object[] shelf, long word) {
        return shelf[keyIndex(layout, Slot.entry(word))];
    }

    public static @Nullable Object value(Layout layout, @Nullable Object[] shelf, long word) {
        return shelf[valueIndex(layout, Slot.entry(word))];
    }

    /** The bits of a {@code long} key's hash that its word leaves out. */
    public static int displacedBits(@Nullable Object[] shelf, long word) {
        return displaced(shelf)[Slot.entry(word)];
    }

    /** The whole hash of the {@code long} key that a word names. */
    public static long hash(@Nullable Object[] shelf, long word) {
        return Slot.withDisplacedBits(Slot.hashOfShelved(Slot.thaw(word)), displacedBits(shelf, word));
    }

    /** Copies the entries that a new shelf's words still name on the old one, and renumbers the words. */
    public static void takeEntries(Layout layout, @Nullable Object[] shelf, @Nullable Object[] old) {
        long[] segment = segment(shelf);
        int entry = 0;
        for (int index = Segment.FIRST_SLOT, last = Segment.lastSlot(segment); index < last; index++) {
            long word = segment[index];
            if (word != Slot.EMPTY) {
                int bits = layout.hasDisplacedBits() ? displacedBits(old, word) : 0;
                set(layout, shelf, entry, bits, key(layout, old, word), value(layout, old, word));
                segment[index] = Slot.withEntry(word, entry++);
            }
        }
        segment[counter(segment)] = entry;
    }
}
