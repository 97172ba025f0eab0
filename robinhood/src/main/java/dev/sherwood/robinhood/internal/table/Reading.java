package dev.sherwood.robinhood.internal.table;

import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Segment;

/**
 * Reads ranges of a segment's hashes for a scan. Each misses no key that stays. The hash leads to the segment, or did.
 */
public final class Reading {
    /** A small block spans two to four slots. With larger ones, a work list's keys drift measurably from home. */
    private static final int SLOTS_PER_BLOCK = 4;
    /** A whole segment is read 2^6 small blocks at a time: long against a validation, and short against a remove. */
    private static final int STRETCH_BITS = 6;

    private Reading() {}

    /** The logarithm of the number of small blocks in a segment. */
    public static int blockBits(long[] segment) {
        int blocks = Math.max(1, (Segment.capacity(segment) - 1) / SLOTS_PER_BLOCK);
        return Integer.SIZE - Integer.numberOfLeadingZeros(blocks);
    }

    /** Reads one small block. */
    public static void small(Table table, long[] segment, long hash, Block block, int number) {
        block.clear();
        range(table, segment, hash, block, number, blockBits(segment));
    }

    /** Reads every slot, in order. */
    public static void whole(Table table, long[] segment, long hash, Block block) {
        block.clear();
        int bits = Math.max(0, blockBits(segment) - STRETCH_BITS);
        for (int stretch = 0; stretch < 1 << bits; stretch++) {
            range(table, segment, hash, block, stretch, bits);
        }
    }

    /** A range that a remove has disturbed is read in halves, so that busy writers cannot starve a long read. */
    private static void range(Table table, long[] segment, long hash, Block block, int number, int bits) {
        block.aim(number, bits);
        while (!table.tryRead(segment, hash, block)) {
            if (bits < blockBits(segment)) {
                range(table, segment, hash, block, 2 * number, bits + 1);
                range(table, segment, hash, block, 2 * number + 1, bits + 1);
                return;
            }
        }
        block.keep();
    }
}
