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
    /** By block, the position of its first word. One more element is the number of words. */
    private int[] starts = NONE;
    /** By block, how far its words move. */
    private int[] moves = NONE;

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

    /**
     * Prepares to {@linkplain #placeOf place} the words of a whole segment, and returns how many come before a turn.
     */
    int plan(Block block, int firstTurn) {
        if (moves.length < turns()) {
            starts = new int[turns() + 1];
            moves = new int[turns()];
        }
        findStarts(block.words(), block.size());
        int before = move(0, firstTurn, 0);
        move(firstTurn, turns(), before);
        return before;
    }

    /** The words are sorted, so a block starts after the last word of any earlier one. */
    private void findStarts(long[] words, int size) {
        int[] found = starts;
        int blockBits = bits;
        Arrays.fill(found, 0, turns() + 1, 0);
        for (int position = 0; position < size; position++) {
            found[Slot.blockOf(words[position], blockBits) + 1] = position + 1;
        }
        for (int block = 1, latest = 0, last = turns(); block <= last; block++) {
            latest = Math.max(latest, found[block]);
            found[block] = latest;
        }
    }

    /** Gives some turns' blocks their places, and returns the place after the last. */
    private int move(int fromTurn, int toTurn, int firstPlace) {
        int place = firstPlace;
        for (int turn = fromTurn; turn < toTurn; turn++) {
            int block = blockOf(turn);
            moves[block] = place - starts[block];
            place += starts[block + 1] - starts[block];
        }
        return place;
    }

    /** Where the word at a position of a whole segment comes in the order. */
    int placeOf(long word, int position) {
        return position + moves[Slot.blockOf(word, bits)];
    }
}
