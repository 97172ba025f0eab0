package dev.sherwood.robinhood.internal.directory;

import dev.sherwood.robinhood.internal.segment.Gauge;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;

/**
 * Copies keys to a new segment, from a frozen one or from a private array of sorted slots. They are already in order,
 * so each goes to its home or to the slot after the last. Whether a slot is kept cannot be predicted, so each stretch
 * of slots is first sifted without a branch.
 */
final class Copy {
    private static final int STRETCH = 256;

    /** Keys are crowded if they lie this far from home on average; evenly spread ones lie under one slot away. */
    private static final int CROWDED_DISTANCE = 16;
    /** How far crowding may enlarge a segment. Keys that share a home stay crowded at any size. */
    private static final int CROWDED_GROWTH = 4;

    private final Sizing sizing;
    private final Layout layout;
    private final long[] source;
    private final int start;
    private final int stop;
    /** Keys that have expired by this time are left out. */
    private final long time;
    /** The indexes of the slots that a stretch keeps. */
    private final int[] kept;

    // What the last copy found.
    private int keys;
    /** The index after the last key, which is past the last slot if they did not fit. */
    private int end;
    /** The sum of the keys' distances from home, in words. */
    private long distance;

    Copy(Sizing sizing, long[] source, int start, int stop, long time) {
        this.sizing = sizing;
        this.layout = sizing.layout();
        this.source = source;
        this.start = start;
        this.stop = stop;
        this.time = time;
        kept = new int[Math.min(STRETCH, stop - start)];
    }

    /**
     * Returns a segment, ready to be shared, of the keys whose words have the wanted bits under a mask. It is the
     * prepared one, unless the keys are not what was foretold.
     */
    long[] fit(long[] prepared, long mask, long wanted) {
        int depth = Segment.depth(prepared);
        for (long[] segment = prepared; ; ) {
            into(segment, mask, wanted);
            int capacity = Segment.capacity(segment);
            int better = betterCapacity(capacity, depth);
            // Leave a free slot before the last one, so that an add that ran off the end can now succeed.
            if (better == capacity && end < Segment.lastSlot(segment)) {
                Gauge.start(sizing, segment, keys);
                return segment;
            }
            int spill = better == capacity ? (end - Segment.FIRST_SLOT) / layout.step() - capacity : 0;
            segment = sizing.allocate(better, 2 * spill, depth);
        }
    }

    private int betterCapacity(int capacity, int depth) {
        int ideal = sizing.capacityFor(keys, depth);
        if (keys >= sizing.most(capacity)) {
            return Math.max(ideal, capacity + 1);
        }
        if (capacity > 2L * CROWDED_GROWTH * ideal) {
            return ideal;
        }
        boolean crowded = distance / layout.step() > (long) CROWDED_DISTANCE * keys;
        return crowded && capacity < (long) CROWDED_GROWTH * ideal ? 2 * capacity : capacity;
    }

    private void into(long[] target, long mask, long wanted) {
        keys = 0;
        end = Segment.FIRST_SLOT;
        distance = 0;
        int words = STRETCH * layout.step();
        for (int from = start; from < stop; from += words) {
            int to = Math.min(from + words, stop);
            if (layout.hasDeadlines()) {
                place(target, siftUnexpired(from, to, mask, wanted));
            } else {
                // The compiler unrolls a loop only if its step is a constant.
                place(target, layout.step() == 1 ? sift(from, to, 1, mask, wanted) : sift(from, to, 2, mask, wanted));
            }
        }
    }

    /** The reads of keys are plain: no K-CAS expects a frozen slot, so none marks one. */
    private int sift(int from, int to, int step, long mask, long wanted) {
        int count = 0;
        for (int slot = from; slot < to; slot += step) {
            kept[count] = slot;
            count += Slot.occupancyWith(source[slot], mask, wanted);
        }
        return count;
    }

    private int siftUnexpired(int from, int to, long mask, long wanted) {
        int count = 0;
        for (int slot = from, step = layout.step(); slot < to; slot += step) {
            kept[count] = slot;
            count += Slot.occupancyWith(source[slot], mask, wanted)
                    & (Words.get(source, slot + step - 1) > time ? 1 : 0);
        }
        return count;
    }

    /** The number of keys in the last segment that it returned. */
    int keys() {
        return keys;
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
                if (step > 2) {
                    target[at + 2] = Words.get(source, kept[i] + 2);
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
