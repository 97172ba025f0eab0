package dev.sherwood.robinhood.internal.scan;

import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Slot;
import java.util.Arrays;

/**
 * The order in which a scan hands out a segment's words. It is never that of the slots: a caller who kept removing the
 * first few keys would crowd the rest into one range of hashes. The segment is cut into small blocks, which take their
 * turns from a random start by a random odd stride.
 */
final class Shuffle {
    private static final int[] NONE = {};

    private int bits;
    private int start;
    private int stride;
    private int[] places = NONE;

    /** The words of the last {@link #arrange}, by their positions in its block. */
    int[] order = NONE;

    void draw(int blockBits, long random) {
        bits = blockBits;
        start = (int) random;
        stride = (int) (random >>> Integer.SIZE) | 1;
    }

    int turns() {
        return 1 << bits;
    }

    int blockOf(int turn) {
        return (start + turn * stride) & (turns() - 1);
    }

    /** Orders the words of a whole segment by a counting sort, and returns how many of them come before a turn. */
    int arrange(Block block, int firstTurn) {
        long[] words = block.words();
        int size = block.size();
        int[] next = places.length < turns() ? new int[turns()] : places;
        int[] arranged = order.length < size ? new int[words.length] : order;
        Arrays.fill(next, 0, turns(), 0);
        int blockBits = bits;
        for (int position = 0; position < size; position++) {
            next[Slot.blockOf(words[position], blockBits)]++;
        }
        int before = place(next, 0, firstTurn, 0);
        place(next, firstTurn, turns(), before);
        for (int position = 0; position < size; position++) {
            arranged[next[Slot.blockOf(words[position], blockBits)]++] = position;
        }
        places = next;
        order = arranged;
        return before;
    }

    /** Turns the counts of some blocks into their places, and returns the place after the last. */
    private int place(int[] counts, int fromTurn, int toTurn, int firstPlace) {
        int place = firstPlace;
        for (int turn = fromTurn; turn < toTurn; turn++) {
            int count = counts[blockOf(turn)];
            counts[blockOf(turn)] = place;
            place += count;
        }
        return place;
    }
}
