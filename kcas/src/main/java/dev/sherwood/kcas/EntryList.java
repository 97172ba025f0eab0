package dev.sherwood.kcas;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The words of one operation, each with its expected and its updated value.
 *
 * <p>Only the owner writes a list. Rivals read it with no lock, possibly after it has been reused, so they may see
 * any mixture of operations: the accessors keep such reads in bounds, and the reader discards them afterwards.
 *
 * <p>An operation within one array, its <em>home</em>, stores no reference until it needs help, since each store
 * pays a collector barrier that costs more than a CAS. A rival has that array in hand already.
 */
class EntryList extends Padding {
    static final int MAX_SIZE = 1 << 20;

    // An entry is three elements of each array: (index, expected, updated) and (container, expected, updated).
    private static final int STRIDE = 3;
    private static final int EXPECTED = 1;
    private static final int UPDATED = 2;
    // Unused longs at each end keep other threads' objects off the entries' cache lines.
    private static final int MARGIN = 8;
    private static final int INITIAL_CAPACITY = 8;
    /** Descriptors live for ever, so room for more entries than this, 150 KB, is given back after use. */
    private static final int KEPT_CAPACITY = 4096;
    /** Up to this size, comparing every pair of entries is quicker than sorting them. */
    private static final int PAIRWISE_LIMIT = 32;

    private final long[] firstNumbers = new long[INITIAL_CAPACITY * STRIDE + 2 * MARGIN];
    private final @Nullable Object[] firstObjects = new Object[INITIAL_CAPACITY * STRIDE];
    private long[] numbers = firstNumbers;
    private @Nullable Object[] objects = firstObjects;
    private int size;
    private int compareOnly = -1;
    /** One bit for each index modulo 64. If every entry has a bit of its own, no word is repeated. */
    private long indexBits;

    private boolean holdsObjects;
    private boolean holdsReferenceWords;

    /** Appends a word of the home array. */
    final void append(int index, long expected, long updated) {
        int entry = appendNumbers(index, expected, updated);
        if (expected == updated) {
            compareOnly = entry;
        }
    }

    final void append(long[] container, int index, long expected, long updated) {
        append(index, expected, updated);
        holdsObjects = true;
        objects[(size - 1) * STRIDE] = container;
    }

    final void append(@Nullable Object[] container, int index, @Nullable Object expected, @Nullable Object updated) {
        int entry = appendNumbers(index, 0, 0);
        if (expected == updated) {
            compareOnly = entry;
        }
        holdsObjects = true;
        holdsReferenceWords = true;
        objects[entry * STRIDE] = container;
        objects[entry * STRIDE + EXPECTED] = expected;
        objects[entry * STRIDE + UPDATED] = updated;
    }

    private int appendNumbers(int index, long expected, long updated) {
        Mark.checkValue(expected);
        Mark.checkValue(updated);
        int entry = size;
        int at = MARGIN + entry * STRIDE;
        if (at + MARGIN == numbers.length) {
            grow();
        }
        long[] entries = numbers;
        entries[at] = index;
        entries[at + EXPECTED] = expected;
        entries[at + UPDATED] = updated;
        size = entry + 1;
        indexBits |= 1L << index;
        return entry;
    }

    private void grow() {
        checkSize(size + 1);
        // Allocate both before keeping either, so that running out of memory leaves them in step.
        long[] moreNumbers = Arrays.copyOf(numbers, 2 * size * STRIDE + 2 * MARGIN);
        objects = Arrays.copyOf(objects, 2 * size * STRIDE);
        // A rival reads no list that is still being filled, and the outgrown array must keep nothing alive.
        Arrays.fill(firstObjects, null);
        numbers = moreNumbers;
    }

    static void checkSize(int size) {
        if (size > MAX_SIZE) {
            throw new IllegalArgumentException("an operation has at most " + MAX_SIZE + " words, not " + size);
        }
    }

    final int size() {
        return size;
    }

    /** One entry that changes nothing, or -1. */
    final int compareOnly() {
        return compareOnly;
    }

    final boolean holdsObjects() {
        return holdsObjects;
    }

    final boolean holdsReferenceWords() {
        return holdsReferenceWords;
    }

    /** Null for a word of the home array. */
    final @Nullable Object container(int entry) {
        return holdsObjects ? object(entry * STRIDE) : null;
    }

    final Object containerOr(int entry, @Nullable Object home) {
        return Objects.requireNonNull(holdsObjects ? objects[entry * STRIDE] : home);
    }

    final int index(int entry) {
        return (int) number(entry * STRIDE);
    }

    final long value(int entry, boolean updated) {
        return number(entry * STRIDE + (updated ? UPDATED : EXPECTED));
    }

    final @Nullable Object reference(int entry, boolean updated) {
        return holdsReferenceWords ? object(entry * STRIDE + (updated ? UPDATED : EXPECTED)) : null;
    }

    /** The numbers, for the owner, who needs none of the care that a rival's reads take. */
    final long[] ownNumbers() {
        return numbers;
    }

    static int ownIndex(long[] numbers, int entry) {
        return (int) numbers[MARGIN + entry * STRIDE];
    }

    static long ownValue(long[] numbers, int entry, boolean updated) {
        return numbers[MARGIN + entry * STRIDE + (updated ? UPDATED : EXPECTED)];
    }

    // A late rival may see a new size with an old array. It gets a wrong value, as it may in any case, not an
    // exception.

    private long number(int field) {
        long[] all = numbers;
        return Integer.compareUnsigned(MARGIN + field, all.length) < 0 ? all[MARGIN + field] : 0;
    }

    private @Nullable Object object(int field) {
        @Nullable Object[] all = objects;
        return field < all.length ? all[field] : null;
    }

    /** The entry for a word that holds this operation's mark, or -1 if the list has been reused. */
    final int find(Object container, int index) {
        for (int entry = 0; entry < size; entry++) {
            if (index(entry) == index) {
                Object named = container(entry);
                if (named == null || named == container) {
                    return entry;
                }
            }
        }
        return -1;
    }

    /** Makes every entry name its container. */
    final void nameContainers(long @Nullable [] home) {
        holdsObjects = true;
        for (int entry = 0; entry < size; entry++) {
            if (objects[entry * STRIDE] == null) {
                objects[entry * STRIDE] = home;
            }
        }
    }

    /** Must come before any word is marked: whoever removed that mark could restore the other entry's value. */
    final void refuseRepeats() {
        if (Long.bitCount(indexBits) != size) {
            searchForRepeats();
        }
    }

    private void searchForRepeats() {
        if (size > PAIRWISE_LIMIT) {
            sort();
            for (int entry = 1; entry < size; entry++) {
                refuseIfSame(entry - 1, entry);
            }
            return;
        }
        for (int entry = 1; entry < size; entry++) {
            for (int earlier = 0; earlier < entry; earlier++) {
                refuseIfSame(earlier, entry);
            }
        }
    }

    private void refuseIfSame(int first, int second) {
        if (index(first) == index(second) && container(first) == container(second)) {
            throw new IllegalArgumentException("one word is named twice in an operation");
        }
    }

    /** Puts the entries in the global order, by Shell's sort as it needs no memory. */
    final void sort() {
        compareOnly = -1;
        int gap = 1;
        while (gap < size / 3) {
            gap = 3 * gap + 1;
        }
        for (; gap > 0; gap /= 3) {
            for (int next = gap; next < size; next++) {
                for (int entry = next; entry >= gap && order(entry - gap, entry) > 0; entry -= gap) {
                    swap(entry - gap, entry);
                }
            }
        }
    }

    private int order(int first, int second) {
        Object a = container(first);
        Object b = container(second);
        return a == b || a == null || b == null
                ? Integer.compare(index(first), index(second))
                : Long.compare(Word.rank(a), Word.rank(b));
    }

    private void swap(int first, int second) {
        for (int field = 0; field < STRIDE; field++) {
            int a = first * STRIDE + field;
            int b = second * STRIDE + field;
            long number = numbers[MARGIN + a];
            numbers[MARGIN + a] = numbers[MARGIN + b];
            numbers[MARGIN + b] = number;
            Object object = objects[a];
            objects[a] = objects[b];
            objects[b] = object;
        }
    }

    /** Empties the list, so that it keeps nothing alive. */
    final void clear() {
        if (holdsObjects) {
            Arrays.fill(objects, 0, size * STRIDE, null);
            holdsObjects = false;
            holdsReferenceWords = false;
        }
        if (size > KEPT_CAPACITY) {
            numbers = firstNumbers;
            objects = firstObjects;
        }
        size = 0;
        indexBits = 0;
        compareOnly = -1;
    }
}
