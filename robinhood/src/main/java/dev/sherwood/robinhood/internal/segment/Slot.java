package dev.sherwood.robinhood.internal.segment;

/**
 * How a key becomes the word in a slot, and back.
 *
 * <p>A key is mixed into a hash by a seeded bijection. The hash's three lowest bits choose a root segment and need
 * not be stored, which frees three bits of the word:
 *
 * <pre>
 *   flag | occupied | the other 61 bits of the hash | frozen
 * </pre>
 *
 * <p>An empty slot is zero. Words descend through a segment, so empty follows every key. A K-CAS mark looks like a
 * flag on a slot that is not occupied. Sets have no use for the flag, so for them every negative word is a mark, and
 * they may compare whole words; a map compares the bits that its {@link Layout} names.
 */
public final class Slot {
    public static final long EMPTY = 0;
    /** Set in every slot of a segment that is being replaced. Readers ignore it; no writer may change such a slot. */
    public static final long FROZEN = 1;

    /** A map's bit: the part of a value that its own word cannot hold, or the sign that an entry is a bucket. */
    public static final long FLAG = Long.MIN_VALUE;

    public static final int ROOT_BITS = 3;
    public static final int ROOTS = 1 << ROOT_BITS;

    /** The most entries on a {@link Shelf}. */
    public static final int ENTRIES = 1 << 20;

    private static final int ENTRY_SHIFT = Sizing.MAX_DEPTH - ROOT_BITS + 1;
    /** Where a word names its entry: above the bits that split segments, and below the 20 that choose its home. */
    public static final long ENTRY = (ENTRIES - 1L) << ENTRY_SHIFT;

    private static final long OCCUPIED = 1L << 62;
    // Odd multipliers from SplitMix64 (Steele, Lea and Flood; Stafford's variant 13), and their inverses mod 2^64.
    private static final long FIRST = 0xbf58476d1ce4e5b9L;
    private static final long SECOND = 0x94d049bb133111ebL;
    private static final long FIRST_INVERSE = 0x96de1b173f119089L;
    private static final long SECOND_INVERSE = 0x319642b2d24d8ec3L;

    /** Gives the last product's best bits to the directory, and the next best to the choice of a home. */
    private static final int ROTATION = Sizing.MAX_DEPTH;

    private Slot() {}

    /** A product carries bits only upwards, so without the first fold high bits would pass through just one. */
    public static long hash(long key, long seed) {
        return Long.rotateLeft(fold(fold(key ^ seed) * FIRST) * SECOND, ROTATION);
    }

    public static long key(long hash, long seed) {
        return fold(fold(Long.rotateRight(hash, ROTATION) * SECOND_INVERSE) * FIRST_INVERSE) ^ seed;
    }

    /** Carries the well-mixed high half of a product into the low half. It is its own inverse. */
    private static long fold(long bits) {
        return bits ^ (bits >>> 32);
    }

    public static long word(long hash) {
        return ((hash >>> (ROOT_BITS - 1)) & ~FROZEN) | OCCUPIED;
    }

    /** The hash in a word, given any hash that belongs to the same segment. */
    public static long hashOf(long word, long neighbour) {
        return (thaw(word) << (ROOT_BITS - 1)) | (neighbour & (ROOTS - 1));
    }

    /** The number in a word's {@link #ENTRY} bits. */
    public static int entry(long word) {
        return (int) ((word & ENTRY) >>> ENTRY_SHIFT);
    }

    public static long withEntry(long word, int entry) {
        return (word & ~ENTRY) | ((long) entry << ENTRY_SHIFT);
    }

    public static boolean isFlagged(long slot) {
        return slot < 0;
    }

    /** Where a word falls in its segment's order, as a fraction of 2<sup>32</sup>. */
    public static long fraction(long word) {
        return (~word << 2) >>> 32;
    }

    /** The fraction of a hash's word, in fewer steps. */
    public static long fractionOfHash(long hash) {
        return ~hash >>> 32;
    }

    /** The first word of one of 2<sup>bits</sup> equal blocks of a segment's order. */
    public static long firstOfBlock(int block, int bits) {
        return thaw(Long.MAX_VALUE - ((long) block << (62 - bits)));
    }

    public static long lastOfBlock(int block, int bits) {
        return firstOfBlock(block + 1, bits) + 2;
    }

    /** The bit of a word that splits a segment of this depth. */
    public static int splitShift(int depth) {
        return depth - ROOT_BITS + 1;
    }

    public static long thaw(long slot) {
        return slot & ~FROZEN;
    }

    public static boolean isFrozen(long slot) {
        return (slot & FROZEN) != 0;
    }

    public static boolean isEmpty(long slot) {
        return thaw(slot) == EMPTY;
    }

    public static boolean holds(long slot, long word) {
        return thaw(slot) == word;
    }

    public static boolean precedes(long slot, long word) {
        return slot > (word | FROZEN);
    }

    public static boolean follows(long slot, long word) {
        return slot < word;
    }

    /** 1 if the slot holds a key and 0 if it is empty, without a branch. */
    public static long occupancy(long slot) {
        return (slot >>> 62) & 1;
    }

    /** Whether either of two slots that are neither frozen nor marked holds the word, without a branch. */
    public static boolean eitherHolds(long a, long b, long word) {
        // Only a difference of zero goes negative.
        return (((a ^ word) - 1) | ((b ^ word) - 1)) >>> 63 != 0;
    }
}
