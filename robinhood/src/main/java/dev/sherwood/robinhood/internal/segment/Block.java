package dev.sherwood.robinhood.internal.segment;

import java.util.Arrays;

/**
 * The words that a scan has read from a segment, in their order, each with the index at which it was seen. A read adds
 * those in one range of hashes, so it does not matter where they have moved since the read before.
 */
public final class Block {
    private final Layout layout;
    private long[] words = new long[8];
    private int[] indexes = new int[8];
    private int size;

    // The range, and the words that come before it.
    private long first;
    private long last;
    private int earlier;

    public Block(Layout layout) {
        this.layout = layout;
    }

    public void clear() {
        size = 0;
        earlier = 0;
    }

    /** Chooses one of 2<sup>bits</sup> equal ranges, which must follow any that has been kept. */
    public void aim(int range, int bits) {
        first = Slot.firstOfBlock(range, bits);
        last = layout.order(Slot.lastOfBlock(range, bits));
    }

    /** Keeps the last read, which its caller has validated. */
    public void keep() {
        earlier = size;
    }

    public int firstHome(long[] segment) {
        return layout.home(segment, first);
    }

    public int lastHome(long[] segment) {
        return layout.home(segment, last);
    }

    /**
     * Reads the range forwards, in place of any read that was not kept. A right shift can show a word again, or a new one
     * out of turn; keeping the words descending drops both.
     */
    public void read(long[] segment) {
        int index = firstHome(segment);
        int lastHome = lastHome(segment);
        int step = layout.step();
        int count = earlier;
        reserve(count + lastHome - index + 1);
        long[] kept = words;
        int[] keptAt = indexes;
        long payload = layout.payload();
        long bound = first;
        // No word before the last home follows the range. Whether a slot is kept cannot be predicted, so no branch
        // asks.
        for (; index < lastHome; index += step) {
            long word = Slot.thaw(Words.get(segment, index));
            long margin = (Slot.belowUnlessEmpty(word) | payload) - bound;
            kept[count] = word;
            keptAt[count] = index;
            count += (int) (margin >>> (Long.SIZE - 1));
            bound += margin & (margin >> (Long.SIZE - 1));
        }
        size = count;
        readRun(segment, index, bound);
    }

    /** Reads on to the end of the range, which may have been pushed past its last home. */
    private void readRun(long[] segment, int from, long firstBound) {
        long bound = firstBound;
        for (int index = from; ; index += layout.step()) {
            long word = Slot.thaw(Words.get(segment, index));
            if (word == Slot.EMPTY || layout.order(word) < last) {
                return;
            }
            if (layout.order(word) <= bound) {
                reserve(size + 1);
                words[size] = word;
                indexes[size++] = index;
                bound = layout.order(word) - 1;
            }
        }
    }

    private void reserve(int room) {
        if (room > words.length) {
            int length = Math.max(room, 2 * words.length);
            long[] moreWords = Arrays.copyOf(words, length);
            indexes = Arrays.copyOf(indexes, length);
            words = moreWords;
        }
    }

    public int size() {
        return size;
    }

    /** The array whose first elements are the words. */
    public long[] words() {
        return words;
    }

    public int index(int position) {
        return indexes[position];
    }
}
