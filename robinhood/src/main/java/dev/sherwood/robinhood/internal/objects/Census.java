package dev.sherwood.robinhood.internal.objects;

import dev.sherwood.robinhood.internal.segment.Gauge;

/**
 * Tells when a leaf is too full or too empty. An exact count would have every writer take a cache line from the
 * readers. So a sample of the writes counts down to a <em>look</em>, which counts the slots. A leaf can pass its limit
 * by about 2%, and by more if racing writers lose updates. It still works when every slot is bound.
 */
final class Census {
    /** Fewer samples say too little of the room that is left. */
    private static final int FEWEST_SAMPLES = 8;

    /**
     * A leaf shrinks when its keys are under one part in this many of the most, which is half of what it began with.
     */
    private static final int SPARSE = 4;

    /** Near that limit, a removal pays for at most this many slots of a look, over the load. */
    private static final int LOOKS_AT_MOST = 32;

    private Census() {}

    /** Completes a leaf that is not yet shared. */
    static Leaf start(Room room, Leaf leaf, int keys) {
        int most = room.most(leaf.capacity);
        leaf.sampleBits = (byte) Gauge.sampleBits(most, 0);
        leaf.bindsBeforeLook = firstSamples(leaf, most - keys);
        leaf.removalsBeforeLook = (keys - most / SPARSE) >> leaf.sampleBits;
        return leaf;
    }

    /** A sample is inexact, so a look comes early, and the next few close in on the limit. */
    private static int firstSamples(Leaf leaf, int binds) {
        return leaf.sampleBits == 0 ? binds : 1 + ((binds - binds / 4) >> leaf.sampleBits);
    }

    /** Whether a leaf must be rebuilt before another slot is bound. */
    static boolean isFull(Room room, Leaf leaf) {
        if (leaf.bindsBeforeLook > 0) {
            return false;
        }
        // A small leaf counts every bind, and so does one that is nearly full.
        int left = leaf.sampleBits == 0 ? 0 : room.most(leaf.capacity) - leaf.countBound();
        if (left >> leaf.sampleBits < FEWEST_SAMPLES) {
            leaf.sampleBits = 0;
        }
        leaf.bindsBeforeLook = leaf.sampleBits == 0 ? left : (left / 2) >> leaf.sampleBits;
        return left <= 0;
    }

    /** Tries to bind the slot at which a search missed, unless a look is due. */
    static boolean bind(Leaf leaf, int miss, long name) {
        if (miss == Leaf.NO_ROOM) {
            leaf.bindsBeforeLook = 0;
        }
        if (miss == Leaf.NO_ROOM || leaf.bindsBeforeLook <= 0 || !leaf.bind(~miss, name)) {
            return false;
        }
        // A slot is bound once, and at random, so a share of the slots is a fair sample.
        if ((~miss & ((1 << leaf.sampleBits) - 1)) == 0) {
            leaf.bindsBeforeLook--;
        }
        return true;
    }

    /** Notes a removal, and returns whether its leaf should shrink. The ticket rises with the thread's removals. */
    static boolean isSparse(Room room, Leaf leaf, int ticket) {
        if (!leaf.hasRemovals) {
            leaf.hasRemovals = true;
        }
        int bits = leaf.sampleBits;
        boolean isSampled = Gauge.isSampled(bits, ticket);
        if (!isSampled || leaf.capacity <= 2 * room.floor(leaf.depth) || leaf.removalsBeforeLook-- > 0) {
            return false;
        }
        int most = room.most(leaf.capacity);
        int keys = leaf.countHeld();
        leaf.removalsBeforeLook = Math.max(keys - most / SPARSE, most / LOOKS_AT_MOST) >> bits;
        return 2 * room.capacityFor(keys, leaf.depth) < leaf.capacity;
    }
}
