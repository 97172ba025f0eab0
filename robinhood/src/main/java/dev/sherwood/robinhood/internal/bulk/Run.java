package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.table.ValueWord;
import java.util.Arrays;

/** The distinct words of a range of a partition, in a segment's order, each with the extra of all its writes. */
final class Run {
    /** The extra that a merge leaves for a key that a set had already. */
    static final long PRESENT = -1;

    /** Two passes sort by this many more bits than it takes to count the keys, so few are left out of order. */
    private static final int SPARE_BITS = 4;

    private final Load load;
    private final Layout layout;
    private final boolean positioned;
    private int[] positions = {};
    private int[] sparePositions = {};
    private int[] counts = {};

    long[] words = {};
    /** They mean nothing in a load that has neither values nor results. The sort uses the array first. */
    long[] extras = {};

    /** What goes in the word after each: the extras themselves, or the low halves of wide keys. */
    long[] seconds = {};

    int size;
    /** Whether it has folded two wide keys that differ, in which case it must not be merged. */
    boolean hasTies;

    Run(Load load) {
        this.load = load;
        layout = load.table.layout();
        positioned = load.needsPositions;
    }

    /** The most bytes that it takes for a key, with room to spare and its share of the counts. */
    int bytesEach() {
        return (positioned ? 28 : 19) + (layout.isWide() ? 9 : 0);
    }

    void sort(Partition partition, int from, int to) {
        int count = to - from;
        int bits = (Integer.SIZE - Integer.numberOfLeadingZeros(count) + SPARE_BITS) / 2;
        reserve(count, 2 << bits);
        countDigits(partition.hashes, from, to, bits);
        pass(partition.hashes, partition.positions, from, to, extras, sparePositions, bits, 1);
        pass(extras, sparePositions, 0, count, words, positions, bits, 0);
        hasTies = false;
        if (layout.isWide()) {
            // By itself, this loop overlaps its cache misses.
            for (int at = 0; at < count; at++) {
                seconds[at] = load.low(positions[at]);
            }
        }
        fold(count);
    }

    private void reserve(int count, int digits) {
        if (words.length < count) {
            int length = count + count / 8;
            words = new long[length];
            extras = new long[length];
            seconds = layout.isWide() ? new long[length] : extras;
            if (positioned) {
                positions = new int[length];
                sparePositions = new int[length];
            }
        }
        if (counts.length < digits) {
            counts = new int[digits];
        }
        Arrays.fill(counts, 0, digits, 0);
    }

    /** Where a hash's first or second digit is counted. Digits are complemented, as words descend. */
    private static int counter(long hash, int bits, int digit) {
        return ((int) (~hash >>> (Long.SIZE - bits * (digit + 1))) & ((1 << bits) - 1)) + (digit << bits);
    }

    private void countDigits(long[] hashes, int from, int to, int bits) {
        int[] places = counts;
        for (int at = from; at < to; at++) {
            places[counter(hashes[at], bits, 0)]++;
            places[counter(hashes[at], bits, 1)]++;
        }
        for (int digit = 0; digit < 2; digit++) {
            for (int at = digit << bits, place = 0; at < (digit + 1) << bits; at++) {
                int count = places[at];
                places[at] = place;
                place += count;
            }
        }
    }

    /** One pass of a radix sort, which keeps equal hashes in their order. */
    private void pass(
            long[] in, int[] inPositions, int from, int to, long[] out, int[] outPositions, int bits, int digit) {
        int[] places = counts;
        for (int at = from; at < to; at++) {
            int place = places[counter(in[at], bits, digit)]++;
            out[place] = in[at];
            if (positioned) {
                outPositions[place] = inPositions[at];
            }
        }
    }

    /** Finishes the sort by insertion, and folds each repeat into the first of its key. */
    private void fold(int count) {
        long[] sorted = words;
        boolean hasExtras = positioned || layout.hasValueWords();
        boolean wide = layout.isWide();
        int distinct = 0;
        for (int next = 0; next < count; next++) {
            long low = wide ? seconds[next] : 0;
            long word = wide ? ValueWord.flagged(Slot.word(sorted[next]), low) : layout.order(Slot.word(sorted[next]));
            long extra = hasExtras ? load.extra(positioned ? positions[next] : 0) : 0;
            int at = distinct;
            while (at > 0 && sorted[at - 1] < word) {
                at--;
            }
            if (at > 0 && sorted[at - 1] == word) {
                hasTies |= wide && seconds[at - 1] != low;
                extras[at - 1] = load.combine(extras[at - 1], extra);
                continue;
            }
            for (int moved = distinct++; moved > at; moved--) {
                sorted[moved] = sorted[moved - 1];
                extras[moved] = extras[moved - 1];
                if (wide) {
                    seconds[moved] = seconds[moved - 1];
                }
            }
            sorted[at] = word;
            extras[at] = extra;
            if (wide) {
                seconds[at] = low;
            }
        }
        size = distinct;
    }
}
