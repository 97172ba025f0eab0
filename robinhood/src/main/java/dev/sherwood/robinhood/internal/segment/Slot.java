package dev.sherwood.robinhood.internal.segment;

import dev.sherwood.kcas.KCasWords;

/**
 * The bits of a slot's word. Its two highest give its state:
 *
 * <pre>
 *   0 0   live      0 0 | 61 bits of the hash        | 1     a set
 *   1 1   frozen    0 0 | 60 bits of the hash | flag | 1     a map of longs, or a set of UUIDs
 *   1 0   a mark    0 0 | 40 bits | 20 of an address | flag | 1     strings
 * </pre>
 *
 * <p>So one test of the sign finds both a frozen slot and the mark of a K-CAS. An empty slot is zero. Words descend
 * through a segment, so empty follows every key. The lowest bits of a hash choose a root segment, and so need not be
 * stored.
 */
public final class Slot {
    public static final long EMPTY = 0;

    /** The part of a value, or of a wide key's low half, that its own word cannot hold. */
    public static final long FLAG = 2;

    /** Where a string's bytes are in its {@link PagedSegment}. */
    public static final long ADDRESS = ((1L << 20) - 1) << 2;

    /** Above its address, a string's word has the directory bits of its hash, and then the 16 highest. */
    static final int PAGED_HASH_SHIFT = 22;

    private static final long DIRECTORY = (1L << Hash.DIRECTORY_BITS) - 1;
    private static final long HIGHEST = -1L << 48;

    private static final long OCCUPIED = 1;
    private static final long FROZEN = KCasWords.MIN_VALUE;
    private static final int STATE_BITS = 2;

    private Slot() {}

    /** A set's word. */
    public static long word(long hash) {
        return (hash >>> STATE_BITS) | OCCUPIED;
    }

    /** The hash in a word, less the bits that its root implies. */
    static long hashOf(long word) {
        return word << STATE_BITS;
    }

    /** A string's word, with no address. */
    static long pagedWord(long hash) {
        return word(hash & HIGHEST) | (hash & DIRECTORY) << PAGED_HASH_SHIFT;
    }

    /** A hash that has a string's word. */
    static long pagedHashOf(long word) {
        return (hashOf(word) & HIGHEST) | ((word >>> PAGED_HASH_SHIFT) & DIRECTORY);
    }

    /** Where a word keeps this one of its hash's directory bits. */
    static int shiftOfBit(int bit) {
        return bit - STATE_BITS;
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
