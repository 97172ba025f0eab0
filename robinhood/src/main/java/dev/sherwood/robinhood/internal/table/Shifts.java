package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Words.get;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Slot;

/**
 * The K-CASes that add and remove a key. Each names every word that its correctness rests on, so it either takes one
 * valid segment to another or does nothing. A plan declines if it finds a frozen slot or an outdated position.
 */
final class Shifts {
    private Shifts() {}

    /**
     * Puts a word at an index, and moves the run from there one slot right, into the first empty slot. The slots on
     * either side straddle the word, which proves it absent: the paper's add omits the left one, and can store a key
     * twice.
     */
    static boolean insert(
            Layout layout, KCasWords.Entries entries, long[] segment, int index, long word, long value, long third) {
        int first = layout.isWide() ? compareTies(layout, entries, segment, index, word, value) : index;
        return insertAfter(layout, entries, segment, first, index, word, value, third);
    }

    /** The same, where the caller has compared the ties from the first up to the index. */
    static boolean insertAfter(
            Layout layout,
            KCasWords.Entries entries,
            long[] segment,
            int first,
            int index,
            long word,
            long value,
            long third) {
        int step = layout.step();
        int home = layout.home(segment, word);
        if (first < home) {
            return false;
        }
        if (first > home) {
            long before = get(segment, first - step);
            // A frozen slot is negative, and so is declined here too.
            if (layout.order(before) <= layout.order(word)) {
                return false;
            }
            entries.add(first - step, before, before);
        }
        long carried = word;
        long carriedValue = value;
        long carriedThird = third;
        for (int at = index, last = Segment.lastSlot(segment); at < last; at += step) {
            long slot = get(segment, at);
            if (Slot.isFrozen(slot) || layout.order(slot) >= layout.order(word)) {
                return false;
            }
            entries.add(at, slot, carried);
            if (layout.hasValueWords()) {
                long displaced = get(segment, at + 1);
                entries.add(at + 1, displaced, carriedValue);
                carriedValue = displaced;
            }
            if (step > 2) {
                long displaced = get(segment, at + 2);
                entries.add(at + 2, displaced, carriedThird);
                carriedThird = displaced;
            }
            if (slot == Slot.EMPTY) {
                return true;
            }
            carried = slot;
        }
        return false;
    }

    /**
     * A wide key goes after all others that have its first word. This compares those, and returns the index of the
     * first, or zero if one is the key itself.
     */
    private static int compareTies(
            Layout layout, KCasWords.Entries entries, long[] segment, int index, long word, long second) {
        int step = layout.step();
        int home = layout.home(segment, word);
        int first = index;
        while (first > home && get(segment, first - step) == word) {
            first -= step;
            long other = get(segment, first + 1);
            if (other == second) {
                return 0;
            }
            entries.add(first, word, word);
            entries.add(first + 1, other, other);
        }
        return first;
    }

    /**
     * Takes a word from an index, and moves the displaced keys after it one slot left. The slot that ends the run is
     * compared, or a key added there meanwhile would be cut off from its home by the new gap.
     */
    static boolean delete(
            Layout layout, KCasWords.Entries entries, long[] segment, int index, long word, long value, long third) {
        int step = layout.step();
        int capacity = Segment.capacity(segment);
        int at = index;
        long slot = word;
        long slotValue = value;
        long slotThird = third;
        long next = get(segment, at + step);
        while (next > Slot.EMPTY && layout.home(capacity, next) <= at) {
            entries.add(at, slot, next);
            if (layout.hasValueWords()) {
                long nextValue = get(segment, at + step + 1);
                entries.add(at + 1, slotValue, nextValue);
                slotValue = nextValue;
            }
            if (step > 2) {
                long nextThird = get(segment, at + step + 2);
                entries.add(at + 2, slotThird, nextThird);
                slotThird = nextThird;
            }
            slot = next;
            at += step;
            next = get(segment, at + step);
        }
        if (Slot.isFrozen(next)) {
            return false;
        }
        entries.add(at, slot, Slot.EMPTY);
        if (layout.hasValueWords()) {
            entries.add(at + 1, slotValue, 0);
        }
        if (step > 2) {
            entries.add(at + 2, slotThird, 0);
        }
        entries.add(at + step, next, next);
        // A reader of a value must also learn of a key that left its slot and came back.
        if (at > index || layout.hasValueWords()) {
            advanceStamp(entries, segment);
        }
        return true;
    }

    static void advanceStamp(KCasWords.Entries entries, long[] segment) {
        long stamp = get(segment, Segment.STAMP);
        entries.add(Segment.STAMP, stamp, stamp + 1);
    }
}
