package dev.sherwood.elided;

import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Tally;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Every access to a shared word of a segment. Each stripe of slots has a version, on the same cache line as its count.
 * It is odd while a writer has claimed the stripe, and never repeats.
 *
 * <p>Invariant: a slot is written only by the thread that has claimed its stripe.
 */
final class Stripes {
    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

    private Stripes() {}

    /** Opaque, which orders nothing but cannot tear: a probe's last read may lie outside the stripe it validates. */
    static long slot(long[] segment, int index) {
        return (long) WORDS.getOpaque(segment, index);
    }

    static void setSlot(long[] segment, int index, long slot) {
        WORDS.setOpaque(segment, index, slot);
    }

    /** The index of a stripe's version. */
    static int versionIndex(long[] segment, int stripe) {
        return Segment.line(segment, stripe) + Tally.WORDS_USED;
    }

    /** Volatile, so that the slot reads after it see all that the stripe's last writer did. */
    static long version(long[] segment, int versionIndex) {
        return (long) WORDS.getVolatile(segment, versionIndex);
    }

    static boolean isClaimed(long version) {
        return (version & 1) != 0;
    }

    /** Whether nobody has had the stripe since the version was read, which makes the slots read since then valid. */
    static boolean validate(long[] segment, int versionIndex, long version) {
        // Keeps the slot reads before the second read of the version. It pairs with the fence in tryClaim.
        VarHandle.acquireFence();
        return version(segment, versionIndex) == (version & ~1L);
    }

    /** Claims a stripe if it is free and still has this version. */
    static boolean tryClaim(long[] segment, int versionIndex, long version) {
        if (isClaimed(version) || !WORDS.compareAndSet(segment, versionIndex, version, version + 1)) {
            return false;
        }
        // A reader that sees any of our slots must also see the claim.
        VarHandle.releaseFence();
        return true;
    }

    static boolean tryClaim(long[] segment, int stripe) {
        int versionIndex = versionIndex(segment, stripe);
        return tryClaim(segment, versionIndex, version(segment, versionIndex));
    }

    /** Releases a range of claimed stripes. Each release store publishes the slots to the next reader or claimer. */
    static void release(long[] segment, int first, int last) {
        for (int stripe = first; stripe <= last; stripe++) {
            int versionIndex = versionIndex(segment, stripe);
            WORDS.setRelease(segment, versionIndex, segment[versionIndex] + 1);
        }
    }

    /** The sum of some stripes' versions, or -1 if one is claimed. As versions only rise, equal sums mean no change. */
    static long sumOfVersions(long[] segment, int first, int last) {
        // As in validate.
        VarHandle.acquireFence();
        long sum = 0;
        for (int stripe = first; stripe <= last; stripe++) {
            long version = version(segment, versionIndex(segment, stripe));
            if (isClaimed(version)) {
                return -1;
            }
            sum += version;
        }
        return sum;
    }
}
