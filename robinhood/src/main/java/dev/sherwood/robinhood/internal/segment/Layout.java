package dev.sherwood.robinhood.internal.segment;

import dev.sherwood.kcas.KCasWords;

/**
 * What a slot holds besides its hash. Whatever that is, it moves with the hash and has no part in the order. A hot path
 * names its layout as a constant, so that it compiles to code for that layout alone.
 *
 * @param step the words of a slot: the hash's, then the rest of a wide key, then a value or a deadline
 * @param payload the bits of a slot's first word that are not the hash's
 * @param impliedBits the low bits of a hash that a word leaves out, and so the least depth of a segment
 * @param slotsPerStripe the fewest home slots in one of a segment's stripes, or zero if it has none
 * @param isWide whether a key has 128 bits. Several keys may then have one first word, and lie side by side.
 * @param hasDeadlines whether a slot's last word is the time at which its key expires
 * @param insertion the K-CAS that adds a slot, given its index and its words. Each layout has a lambda of its own,
 *     which names that layout, so that it too compiles to code for that one alone.
 * @param deletion the K-CAS that removes a slot, likewise
 */
public record Layout(
        int step,
        long payload,
        int impliedBits,
        int slotsPerStripe,
        boolean isWide,
        boolean hasDeadlines,
        KCasWords.Plan insertion,
        KCasWords.Plan deletion) {
    /** The same slots, in segments that have a cache line for each stripe. */
    public Layout striped(int slotsEach) {
        return new Layout(step, payload, impliedBits, slotsEach, isWide, hasDeadlines, insertion, deletion);
    }

    /** A live slot's place in the order. That of an empty one is below every key's, and that of any other negative. */
    public long order(long slot) {
        return slot | payload;
    }

    /** The order of the slot that holds a hash. */
    public long word(long hash) {
        return order(hasPages() ? Slot.pagedWord(hash) : Slot.word(hash));
    }

    /** The hash in a word, given any hash of the same segment. */
    public long hashOf(long word, long neighbour) {
        long implied = (1L << impliedBits) - 1;
        return hasPages() ? Slot.pagedHashOf(word) : (Slot.hashOf(word) & ~implied) | (neighbour & implied);
    }

    /** The bit of a word that splits a segment of this depth. */
    public int splitShift(int depth) {
        return hasPages() ? depth + Slot.PAGED_HASH_SHIFT : Slot.shiftOfBit(depth);
    }

    /** The index of a live word's home. */
    public int home(long[] segment, long word) {
        return home(Segment.capacity(segment), word);
    }

    /**
     * Words descend, so a home is counted back from the end. They are below 2<sup>62</sup>, so the high half of the
     * product is from -capacity to -1.
     */
    public int home(int capacity, long word) {
        return Segment.FIRST_SLOT + step * (capacity + (int) Math.multiplyHigh(order(word), -4L * capacity));
    }

    /** Whether a slot has words after its first, whatever they hold. */
    public boolean hasValueWords() {
        return step > 1;
    }

    /** Whether keys are strings, in a {@link PagedSegment}. Several may then have one order, and lie side by side. */
    public boolean hasPages() {
        return payload > Slot.FLAG;
    }
}
