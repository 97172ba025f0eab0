package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Layout.KEYS;
import static dev.sherwood.robinhood.internal.segment.Layout.OBJECT_ENTRIES;
import static dev.sherwood.robinhood.internal.segment.Layout.PAIRS;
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
    // Each plan names its layout as a constant, so that it compiles to code for that layout alone.
    private static final KCasWords.Plan INSERT_KEY =
            (entries, segment, index, word, none, home) -> insert(KEYS, entries, segment, index, word, 0, home);
    private static final KCasWords.Plan INSERT_PAIR =
            (entries, segment, index, word, value, home) -> insert(PAIRS, entries, segment, index, word, value, home);
    private static final KCasWords.Plan INSERT_ENTRY = (entries, segment, index, word, none, home) ->
            insert(OBJECT_ENTRIES, entries, segment, index, word, 0, home);
    private static final KCasWords.Plan DELETE_KEY =
            (entries, segment, index, word, none, unused) -> delete(KEYS, entries, segment, index, word, 0);
    private static final KCasWords.Plan DELETE_PAIR =
            (entries, segment, index, word, value, unused) -> delete(PAIRS, entries, segment, index, word, value);
    private static final KCasWords.Plan DELETE_ENTRY = (entries, segment, index, word, stamp, unused) ->
            delete(OBJECT_ENTRIES, entries, segment, index, word, stamp);

    private Shifts() {}

    /** Its arguments are the index, the word, its value's word and its home. */
    static KCasWords.Plan insertion(Layout layout) {
        if (layout.hasShelves()) {
            return INSERT_ENTRY;
        }
        return layout.hasValueWords() ? INSERT_PAIR : INSERT_KEY;
    }

    /** Its arguments are the index, the word, and its value's word or the stamp under which its entry was read. */
    static KCasWords.Plan deletion(Layout layout) {
        if (layout.hasShelves()) {
            return DELETE_ENTRY;
        }
        return layout.hasValueWords() ? DELETE_PAIR : DELETE_KEY;
    }

    /**
     * Puts a word at an index, and moves the run from there one slot right, into the first empty slot. The slots on
     * either side straddle the word, which proves it absent: the paper's add omits the left one, and can store a key
     * twice.
     */
    private static boolean insert(
            Layout layout, KCasWords.Entries entries, long[] segment, int index, long word, long value, long home) {
        int step = layout.step();
        if (index > home) {
            long before = get(segment, index - step);
            // A frozen slot is negative, and so is declined here too.
            if (layout.order(before) <= layout.order(word)) {
                return false;
            }
            entries.add(index - step, before, before);
        }
        long carried = word;
        long carriedValue = value;
        for (int at = index, last = Segment.lastSlot(segment); at < last; at += step) {
            long slot = get(segment, at);
            if (Slot.isFrozen(slot) || layout.order(slot) >= layout.order(carried)) {
                return false;
            }
            entries.add(at, slot, carried);
            if (layout.hasValueWords()) {
                long displaced = get(segment, at + 1);
                entries.add(at + 1, displaced, carriedValue);
                carriedValue = displaced;
            }
            if (slot == Slot.EMPTY) {
                return true;
            }
            carried = slot;
        }
        return false;
    }

    /**
     * Takes a word from an index, and moves the displaced keys after it one slot left. The slot that ends the run is
     * compared, or a key added there meanwhile would be cut off from its home by the new gap.
     */
    private static boolean delete(
            Layout layout, KCasWords.Entries entries, long[] segment, int index, long word, long value) {
        int step = layout.step();
        int capacity = Segment.capacity(segment);
        int at = index;
        long slot = word;
        long slotValue = value;
        long next = get(segment, at + step);
        while (next > Slot.EMPTY && layout.home(capacity, next) <= at) {
            entries.add(at, slot, next);
            if (layout.hasValueWords()) {
                long nextValue = get(segment, at + step + 1);
                entries.add(at + 1, slotValue, nextValue);
                slotValue = nextValue;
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
        entries.add(at + step, next, next);
        // A reader of a value must also learn of a key that left its slot and came back, or of an entry that was
        // reused.
        if (layout.hasShelves()) {
            entries.add(Segment.STAMP, value, value + 1);
        } else if (at > index || layout.hasValueWords()) {
            advanceStamp(entries, segment);
        }
        return true;
    }

    static void advanceStamp(KCasWords.Entries entries, long[] segment) {
        long stamp = get(segment, Segment.STAMP);
        entries.add(Segment.STAMP, stamp, stamp + 1);
    }
}
