package dev.sherwood.robinhood.internal.segment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One step of a scan: the words of a segment that lie in a narrow range, collected by reading forwards. */
public final class Block {
    private final Layout layout;
    private long[] words = new long[8];
    private long[] values = new long[8];
    /** In a table of objects, each word's key and value. A bucket is kept whole, as a value. */
    private final List<Object> objects = new ArrayList<>();

    private int size;
    private long first;
    private long last;
    private int lastHome;

    public Block(Layout layout) {
        this.layout = layout;
    }

    public void aim(int block, int bits) {
        first = Slot.firstOfBlock(block, bits);
        last = layout.order(Slot.lastOfBlock(block, bits));
    }

    /** Forgets what it has collected, and returns the slot at which to start reading. */
    public int start(long[] segment) {
        clear();
        lastHome = layout.home(segment, last);
        return layout.home(segment, first);
    }

    public void clear() {
        size = 0;
        objects.clear();
    }

    /** The home of the last word that the block could hold. Call {@link #start} first. */
    public int lastHome() {
        return lastHome;
    }

    /** Takes what a slot holds, and returns whether to read on. */
    public boolean offer(int index, long slot) {
        return offer(index, slot, 0);
    }

    public boolean offer(int index, long slot, long value) {
        if (Slot.isEmpty(slot)) {
            return index < lastHome;
        }
        long order = layout.order(Slot.thaw(slot));
        if (order < last) {
            return false;
        }
        // A right shift can show a word again, or a new one out of turn; keeping them descending drops both.
        if (size == 0 ? order <= first : order < layout.order(words[size - 1])) {
            keep(Slot.thaw(slot), value);
        }
        return true;
    }

    private void keep(long word, long value) {
        if (size == words.length) {
            long[] moreWords = Arrays.copyOf(words, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
            words = moreWords;
        }
        words[size] = word;
        values[size++] = value;
    }

    /** Hands over the words, for their entries to be {@linkplain #keepEntry kept} in their place. */
    public long[] takeWords() {
        long[] taken = Arrays.copyOf(words, size);
        clear();
        return taken;
    }

    /** The number goes with the entry as a value of {@code long} type would. */
    public void keepEntry(long word, long number, Object key, Object value) {
        keep(word, number);
        objects.add(key);
        objects.add(value);
    }

    public int size() {
        return size;
    }

    public long word(int position) {
        return words[position];
    }

    public long value(int position) {
        return values[position];
    }

    public Object keyObject(int position) {
        return objects.get(2 * position);
    }

    public Object valueObject(int position) {
        return objects.get(2 * position + 1);
    }
}
