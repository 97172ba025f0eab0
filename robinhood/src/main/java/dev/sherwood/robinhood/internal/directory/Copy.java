package dev.sherwood.robinhood.internal.directory;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;

/**
 * Copies keys from a frozen segment to a new one. They are already in order, so each goes to its home or to the slot after
 * the last. Whether a slot is kept cannot be predicted, so each stretch of slots is first sifted without a branch.
 */
final class Copy {
    private static final int STRETCH = 256;

    private final Layout layout;
    private final long[] source;
    /** The indexes of the slots that a stretch keeps. */
    private final int[] kept;

    // What the last copy found.
    int keys;
    /** The index after the last key, which is past the last slot if they did not fit. */
    int end;
    /** The sum of the keys' distances from home, in words. */
    long distance;

    Copy(Layout layout, long[] source) {
        this.layout = layout;
        this.source = source;
        kept = new int[Math.min(STRETCH, source.length)];
    }

    /** Copies the keys whose words have the wanted bits under a mask. */
    void into(long[] target, long mask, long wanted) {
        keys = 0;
        end = Segment.FIRST_SLOT;
        distance = 0;
        int words = STRETCH * layout.step();
        for (int from = Segment.FIRST_SLOT, stop = Segment.lastSlot(source); from < stop; from += words) {
            place(target, sift(from, Math.min(from + words, stop), mask, wanted));
        }
    }

    /** The reads of keys are plain: no K-CAS expects a frozen slot, so none marks one. */
    private int sift(int from, int to, long mask, long wanted) {
        int count = 0;
        for (int slot = from, step = layout.step(); slot < to; slot += step) {
            kept[count] = slot;
            count += Slot.occupancyWith(source[slot], mask, wanted);
        }
        return count;
    }

    private void place(long[] target, int count) {
        int step = layout.step();
        int capacity = Segment.capacity(target);
        int last = Segment.lastSlot(target);
        int next = end;
        long displaced = 0;
        for (int i = 0; i < count; i++) {
            long word = Slot.thaw(source[kept[i]]);
            int home = layout.home(capacity, word);
            int behind = next - home;
            // The greater of the two, with no branch.
            int gap = behind & ~(behind >> 31);
            int at = home + gap;
            // Past the end, this only measures; the caller then discards the array.
            if (at < last) {
                target[at] = word;
                if (step > 1) {
                    // Not a plain read: a write that is bound to fail may still put a mark in a value for a while.
                    target[at + 1] = Words.get(source, kept[i] + 1);
                }
            }
            displaced += gap;
            next = at + step;
        }
        keys += count;
        end = next;
        distance += displaced;
    }
}
