package dev.sherwood.elided;

import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Words;
import java.lang.invoke.VarHandle;

/**
 * The versions of a segment's stripes of slots, each on a cache line of its own. A version is odd while a writer has
 * claimed the stripe, and never repeats. Versions and slots are read by volatile loads, which keep their order.
 *
 * <p>Invariant: a slot is written only by the thread that has claimed its stripe.
 */
final class Stripes {
    private Stripes() {}

    /** The index of a stripe's version. */
    static int versionIndex(long[] segment, int stripe) {
        return Segment.line(segment, stripe);
    }

    /** The slot reads after this see all that the stripe's last writer did. */
    static long version(long[] segment, int versionIndex) {
        return Words.peek(segment, versionIndex);
    }

    static boolean isClaimed(long version) {
        return (version & 1) != 0;
    }

    /** Whether nobody has had the stripe since the version was read, which makes the slots read since then valid. */
    static boolean validate(long[] segment, int versionIndex, long version) {
        return version(segment, versionIndex) == (version & ~1L);
    }

    /** Claims a stripe if it is free and still has this version. */
    static boolean tryClaim(long[] segment, int versionIndex, long version) {
        if (isClaimed(version) || !Words.compareAndSet(segment, versionIndex, version, version + 1)) {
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
            Words.setRelease(segment, versionIndex, segment[versionIndex] + 1);
        }
    }

    /** The sum of some stripes' versions, or -1 if one is claimed. As versions only rise, equal sums mean no change. */
    static long sumOfVersions(long[] segment, int first, int last) {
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
