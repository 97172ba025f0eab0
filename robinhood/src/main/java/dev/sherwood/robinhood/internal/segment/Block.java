package dev.sherwood.robinhood.internal.segment;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The words that a scan has read from a segment, in their order, each with the index at which it was seen. A read adds
 * those in one range of hashes, so it does not matter where they have moved since the read before.
 */
public final class Block {
    private final Layout layout;
    private long[] words = new long[8];
    private int @Nullable [] indexes;
    private int size;

    // The range, and the words that come before it.
    private long first;
    private long last;
    private int earlier;

    /** It is a little faster if it need not keep the indexes. */
    public Block(Layout layout, boolean keepsIndexes) {
        this.layout = layout;
        indexes = keepsIndexes ? new int[words.length] : null;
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

    /** Reads the range forwards, in place of any read that was not kept. */
    public void read(long[] segment) {
        int firstHome = firstHome(segment);
        int lastHome = lastHome(segment);
        size = earlier;
        reserve(size + lastHome - firstHome + 1);
        int from = firstHome;
        while (from < lastHome && layout.order(Words.peek(segment, from)) > first) {
            from += layout.step();
        }
        // The compiler unrolls a loop only if its step is a constant.
        boolean isLive = layout.step() == 1
                ? sift(segment, from, lastHome, 1)
                : layout.step() == 2 ? sift(segment, from, lastHome, 2) : sift(segment, from, lastHome, 3);
        if (isLive && descends()) {
            readCarefully(segment, lastHome, lastHome);
        } else {
            size = earlier;
            readCarefully(segment, firstHome, lastHome);
        }
    }

    /**
     * Takes every word of some slots before the last home, none of which can follow the range, and returns whether all
     * were live. Whether a slot is empty cannot be predicted, so no branch asks.
     */
    private boolean sift(long[] segment, int from, int to, int step) {
        long[] kept = words;
        int[] keptAt = indexes;
        int count = size;
        long all = 0;
        for (int index = from; index < to; index += step) {
            long slot = Words.peek(segment, index);
            kept[count] = slot;
            if (keptAt != null) {
                keptAt[count] = index;
            }
            count += Slot.occupancy(slot);
            all |= slot;
        }
        size = count;
        return Slot.isLive(all);
    }

    /**
     * A right shift can show a word again, or a new one out of turn. Wide keys can share a word, which is taken once.
     */
    private boolean descends() {
        long payload = layout.payload();
        long all = 0;
        long before = first + 1;
        for (int position = earlier; position < size; position++) {
            long order = words[position] | payload;
            all |= before + ~order;
            before = order;
        }
        return all >= 0;
    }

    /** Reads on to the end of the range. It settles marks, reads frozen slots, and takes only words that descend. */
    private void readCarefully(long[] segment, int from, int lastHome) {
        for (int index = from; ; index += layout.step()) {
            long word = Slot.thaw(Words.get(segment, index));
            long order = layout.order(word);
            if (word == Slot.EMPTY ? index >= lastHome : order < last) {
                return;
            }
            if (word != Slot.EMPTY && (size == earlier ? order <= first : order < layout.order(words[size - 1]))) {
                reserve(size + 1);
                if (indexes != null) {
                    indexes[size] = index;
                }
                words[size++] = word;
            }
        }
    }

    private void reserve(int room) {
        if (room > words.length) {
            int length = Math.max(room, 2 * words.length);
            long[] moreWords = Arrays.copyOf(words, length);
            indexes = indexes == null ? null : Arrays.copyOf(indexes, length);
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
        return Objects.requireNonNull(indexes)[position];
    }
}
