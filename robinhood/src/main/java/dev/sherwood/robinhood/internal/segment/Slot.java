package dev.sherwood.robinhood.internal.segment;

import dev.sherwood.kcas.KCasWords;

/**
 * The bits of a slot's word. Its two highest give its state:
 *
 * <pre>
 *   0 0   live    0 0 | 61 bits of the hash                          | 1     a set
 *   1 1   frozen  0 0 | 60 bits of the hash                   | flag | 1     a map of longs, or a set of UUIDs
 *   1 0   a mark  0 0 | 18 high bits | 24 low bits | entry, 18 | flag | 1     a map of objects
 * </pre>
 *
 * <p>So one test of the sign finds both a frozen slot and the mark of a K-CAS. An empty slot is zero. Words descend
 * through a segment, so empty follows every key. The lowest bits of a hash choose a root segment, and so need not be
 * stored; in a map of objects the {@link Shelf} keeps what the word cannot.
 */
public final class Slot {
    public static final long EMPTY = 0;

    /** A map's bit: the part of a value that its own word cannot hold, or the sign that an entry is a bucket. */
    public static final long FLAG = 2;

    private static final long OCCUPIED = 1;
    private static final long FROZEN = KCasWords.MIN_VALUE;
    private static final int STATE_BITS = 2;
    private static final int ENTRY_SHIFT = 2;
    private static final int ENTRY_BITS = 18;
    private static final int LOW_SHIFT = ENTRY_SHIFT + ENTRY_BITS;
    private static final int HIGH_SHIFT = LOW_SHIFT + Hash.DIRECTORY_BITS;
    private static final long LOW_BITS = (1L << Hash.DIRECTORY_BITS) - 1;

    /** The most entries on a {@link Shelf}. */
    static final int ENTRIES = 1 << ENTRY_BITS;
    /** Where a word names its entry. */
    static final long ENTRY = (ENTRIES - 1L) << ENTRY_SHIFT;

    private Slot() {}

    /** A set's word. */
    public static long word(long hash) {
        return (hash >>> STATE_BITS) | OCCUPIED;
    }

    /** The hash in a word, less the bits that its root implies. */
    static long hashOf(long word) {
        return word << STATE_BITS;
    }

    /** The word of a map of objects, with no entry. */
    static long shelvedWord(long hash) {
        return (hash >>> (HIGH_SHIFT + STATE_BITS) << HIGH_SHIFT) | ((hash & LOW_BITS) << LOW_SHIFT) | OCCUPIED;
    }

    /** The hash in such a word, less the {@link #displacedBits}. */
    static long hashOfShelved(long word) {
        return (word >>> HIGH_SHIFT << (HIGH_SHIFT + STATE_BITS)) | ((word >>> LOW_SHIFT) & LOW_BITS);
    }

    public static long withDisplacedBits(long hash, int displaced) {
        return hash | (Integer.toUnsignedLong(displaced) << Hash.DIRECTORY_BITS);
    }

    /** Bits of a hash that include all of those that a map of objects leaves out of its word. */
    public static int displacedBits(long hash) {
        return (int) (hash >>> Hash.DIRECTORY_BITS) & Integer.MAX_VALUE;
    }

    /** Where a word keeps this one of its hash's directory bits. */
    static int shiftOfBit(int bit, boolean shelved) {
        return shelved ? bit + LOW_SHIFT : bit - STATE_BITS;
    }

    public static int entry(long word) {
        return (int) ((word & ENTRY) >>> ENTRY_SHIFT);
    }

    public static long withEntry(long word, int entry) {
        return (word & ~ENTRY) | ((long) entry << ENTRY_SHIFT);
    }

    public static boolean isFlagged(long slot) {
        return (slot & FLAG) != 0;
    }

    /** Whether it is neither frozen nor a mark. */
    public static boolean isLive(long slot) {
        return slot >= 0;
    }

    public static boolean isMark(long word) {
        return word < KCasWords.MIN_VALUE;
    }

    /** For a slot that is not a mark. No writer may change a frozen slot, or even expect its value in a K-CAS. */
    public static boolean isFrozen(long slot) {
        return slot < 0;
    }

    public static long freeze(long slot) {
        return slot | FROZEN;
    }

    public static long thaw(long slot) {
        return slot & ~FROZEN;
    }

    public static boolean isEmpty(long slot) {
        return thaw(slot) == EMPTY;
    }

    /** The greatest word in one of 2<sup>bits</sup> equal blocks of a segment's order. */
    static long firstOfBlock(int block, int bits) {
        return thaw(-1) - ((long) block << (Long.SIZE - STATE_BITS - bits));
    }

    static long lastOfBlock(int block, int bits) {
        return (firstOfBlock(block + 1, bits) + 1) | OCCUPIED;
    }

    /** The block that a live word is in. */
    public static int blockOf(long word, int bits) {
        return (int) ((thaw(-1) - word) >>> (Long.SIZE - STATE_BITS - bits));
    }

    // The rest give 1 or 0 without a branch, for loops in which a branch could not be predicted.

    /** Whether a slot that is not a mark holds a key. */
    public static int occupancy(long slot) {
        return (int) (slot & OCCUPIED);
    }

    /**
     * Whether a slot that is not a mark holds a key, and has the wanted bits under a mask that leaves out its state.
     */
    public static int occupancyWith(long slot, long mask, long wanted) {
        return (int) ((((slot & (mask | OCCUPIED)) ^ (wanted | OCCUPIED)) - 1) >>> (Long.SIZE - 1));
    }

    /** Whether any word holds a key, where a mark does not. */
    static long occupancyUnlessMark(long word) {
        return word & ((~word | (word << 1)) >>> (Long.SIZE - 1));
    }

    /** Whether any slot is live and precedes a set's word. */
    public static int precedence(long slot, long word) {
        return (int) ((~slot & (word - slot)) >>> (Long.SIZE - 1));
    }
}
