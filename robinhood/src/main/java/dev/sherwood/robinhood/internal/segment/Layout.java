package dev.sherwood.robinhood.internal.segment;

/**
 * What a slot holds besides its hash. Whatever that is, it moves with the hash and has no part in the order.
 *
 * @param step the words of a slot: the hash's, and in a table of pairs the value's after it
 * @param orderBits the bits of a slot's first word that order it
 * @param references the references that a shelf keeps for an entry, or zero if there is no shelf
 */
public record Layout(int step, long orderBits, int references) {
    private static final long WHOLE_HASH = ~(Slot.FLAG | Slot.FROZEN);

    /** A set of {@code long}s. */
    public static final Layout KEYS = new Layout(1, WHOLE_HASH, 0);
    /** {@code long} keys with {@code long} values. */
    public static final Layout PAIRS = new Layout(2, WHOLE_HASH, 0);
    /** {@code long} keys with objects for values. */
    public static final Layout LONG_ENTRIES = new Layout(1, WHOLE_HASH & ~Slot.ENTRY, 1);
    /** Objects for keys and values. */
    public static final Layout OBJECT_ENTRIES = new Layout(1, WHOLE_HASH & ~Slot.ENTRY, 2);

    /** A slot's place in the order: zero if it is empty, and after every key if it is a K-CAS mark. */
    public long order(long slot) {
        return slot & orderBits;
    }

    public long word(long hash) {
        return hasShelves() ? order(Slot.word(hash)) : Slot.word(hash);
    }

    public int home(long[] segment, long slot) {
        return Segment.FIRST_SLOT + step * Segment.position(segment, Slot.fraction(order(slot)));
    }

    /** The home of a hash's word, in fewer steps if that is the whole hash. */
    public int homeOfHash(long[] segment, long hash) {
        return hasShelves()
                ? home(segment, word(hash))
                : Segment.FIRST_SLOT + step * Segment.position(segment, Slot.fractionOfHash(hash));
    }

    public boolean hasValueWords() {
        return step > 1;
    }

    public boolean hasShelves() {
        return references > 0;
    }
}
