package dev.sherwood.robinhood.internal;

import static dev.sherwood.kcas.KCasWords.get;

import dev.sherwood.kcas.KCasWords;

/**
 * The K-CASes that add and remove a key. Each names every word that its correctness rests on, so it either takes one
 * valid segment to another or does nothing. A plan declines if it finds a frozen slot or an outdated position.
 */
final class Shifts {
    static final KCasWords.Plan INSERT = Shifts::insert;
    static final KCasWords.Plan DELETE = Shifts::delete;

    private Shifts() {}

    /**
     * Puts a word at an index, and moves the run from there one slot right, into the first empty slot. The slots on
     * either side straddle the word, which proves it absent: the paper's add omits the left one, and can store a key
     * twice.
     */
    private static boolean insert(KCasWords.Entries entries, long[] segment, int index, long word) {
        if (index > Segment.home(segment, word)) {
            long before = get(segment, index - 1);
            if (!Slot.precedes(before, word)) {
                return false;
            }
            entries.add(index - 1, before, before);
        }
        long carried = word;
        for (int at = index; at < Segment.lastSlot(segment); at++) {
            long slot = get(segment, at);
            if (Slot.isFrozen(slot) || !Slot.follows(slot, carried)) {
                return false;
            }
            entries.add(at, slot, carried);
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
    private static boolean delete(KCasWords.Entries entries, long[] segment, int index, long word) {
        int at = index;
        long slot = word;
        long next = get(segment, at + 1);
        while (!Slot.isEmpty(next) && Segment.home(segment, next) <= at) {
            if (Slot.isFrozen(next)) {
                return false;
            }
            entries.add(at, slot, next);
            slot = next;
            next = get(segment, ++at + 1);
        }
        entries.add(at, slot, Slot.EMPTY);
        entries.add(at + 1, next, next);
        if (at > index) {
            long stamp = get(segment, Segment.STAMP);
            entries.add(Segment.STAMP, stamp, stamp + 1);
        }
        return true;
    }
}
