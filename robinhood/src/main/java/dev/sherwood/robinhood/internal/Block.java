package dev.sherwood.robinhood.internal;

import java.util.Arrays;

/** One step of a scan: the words of a segment that lie in a narrow range, collected by reading forwards. */
public final class Block {
    private long[] words = new long[16];
    private int size;
    private long first;
    private long last;
    private int lastHome;

    Block() {}

    void aim(int block, int bits) {
        first = Slot.firstOfBlock(block, bits);
        last = Slot.lastOfBlock(block, bits);
    }

    /** Forgets what it has collected, and returns the slot at which to start reading. */
    public int start(long[] segment) {
        size = 0;
        lastHome = Segment.home(segment, last);
        return Segment.home(segment, first);
    }

    /** The home of the last word that the block could hold. Call {@link #start} first. */
    public int lastHome() {
        return lastHome;
    }

    /** Takes what a slot holds, and returns whether to read on. */
    public boolean offer(int index, long slot) {
        if (Slot.isEmpty(slot)) {
            return index < lastHome;
        }
        if (Slot.follows(slot, last)) {
            return false;
        }
        // A right shift can show a word again, or a new one out of turn; keeping them descending drops both.
        if (size == 0 ? !Slot.precedes(slot, first) : Slot.follows(slot, words[size - 1])) {
            if (size == words.length) {
                words = Arrays.copyOf(words, 2 * size);
            }
            words[size++] = Slot.thaw(slot);
        }
        return true;
    }

    int size() {
        return size;
    }

    long word(int position) {
        return words[position];
    }
}
