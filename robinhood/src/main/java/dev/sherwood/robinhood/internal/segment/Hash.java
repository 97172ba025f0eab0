package dev.sherwood.robinhood.internal.segment;

/**
 * The bijection that mixes a key into a hash. Each table has an odd multiplier of its own, and so its own order: adding
 * one table's keys to another is then no worse than adding at random. Only a copy shares its original's.
 */
public final class Hash {
    /**
     * The low bits of a hash, which choose its segment. 2<sup>24</sup> segments hold some 4 &times; 10<sup>11</sup>
     * keys.
     */
    public static final int DIRECTORY_BITS = 24;

    // An odd multiplier from SplitMix64 (Steele, Lea and Flood; Stafford's variant 13), and its inverse mod 2^64.
    private static final long SECOND = 0x94d049bb133111ebL;
    private static final long SECOND_INVERSE = 0x319642b2d24d8ec3L;
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

    private Hash() {}

    /** A multiplier with well-mixed bits, even for a seed such as zero. */
    public static long multiplier(long seed) {
        return fold(fold((seed + GOLDEN_RATIO) * SECOND) * SECOND) | 1;
    }

    /** A seed that gives this multiplier. */
    public static long seed(long multiplier) {
        return fold(fold(multiplier) * SECOND_INVERSE) * SECOND_INVERSE - GOLDEN_RATIO;
    }

    /**
     * A product carries bits only upwards, so keys that differ only in their high bits reach the second product as an
     * even stride. Some multipliers would crowd those into a few homes, but for the third. The rotation gives its best
     * bits to the directory, and the next best to the choice of a home.
     */
    public static long of(long key, long multiplier) {
        return Long.rotateLeft(fold(fold(key * multiplier) * SECOND) * SECOND, DIRECTORY_BITS);
    }

    /** A hash code has no high bits, and so needs one product less. This is not undone by {@link #key}. */
    public static long ofCode(long code, long multiplier) {
        return Long.rotateLeft(fold(code * multiplier) * SECOND, DIRECTORY_BITS);
    }

    /**
     * The hash of a string is that of a {@code long}: its last eight bytes, plus a digest of its length and of all that
     * comes before. The digest folds 128-bit products, as wyhash does (Wang Yi). Both factors have a secret in them,
     * since a factor of zero would forget the other.
     */
    public static long of(byte[] key, int from, int to, long multiplier) {
        long digest = Long.rotateLeft(multiplier * SECOND, Integer.SIZE) * (2L * (to - from) + 1);
        int last = to - Long.BYTES;
        if (last < from) {
            long all = 0;
            for (int at = from; at < to; at++) {
                all = all << Byte.SIZE | (key[at] & 0xff);
            }
            return of(digest + all, multiplier);
        }
        for (int at = from; at < last; at += 2 * Long.BYTES) {
            long one = Text.eight(key, at) ^ multiplier;
            long other = Text.eight(key, Math.min(at + Long.BYTES, last)) ^ digest;
            digest = (one * other) ^ Math.multiplyHigh(one, other);
        }
        return of(digest + Text.eight(key, last), multiplier);
    }

    /** The key with a hash, given the {@link #inverse} of the multiplier. */
    public static long key(long hash, long inverse) {
        return fold(fold(Long.rotateRight(hash, DIRECTORY_BITS) * SECOND_INVERSE) * SECOND_INVERSE) * inverse;
    }

    /** By Newton's method: an odd number is its own inverse in three bits, and each step doubles that. */
    public static long inverse(long multiplier) {
        long inverse = multiplier;
        for (int bits = 3; bits < Long.SIZE; bits *= 2) {
            inverse *= 2 - multiplier * inverse;
        }
        return inverse;
    }

    /** Carries the well-mixed high half of a product into the low half. It is its own inverse. */
    private static long fold(long bits) {
        return bits ^ (bits >>> 32);
    }
}
