package dev.sherwood.robinhood.internal.bulk;

import static dev.sherwood.robinhood.internal.segment.Segment.FIRST_SLOT;
import static dev.sherwood.robinhood.internal.table.KeyTable.KEYS;

import dev.sherwood.robinhood.internal.directory.Directory;
import dev.sherwood.robinhood.internal.directory.Rebuild;
import dev.sherwood.robinhood.internal.format.Frames;
import dev.sherwood.robinhood.internal.segment.Gauge;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.table.Table;
import dev.sherwood.robinhood.internal.table.UuidTable;
import dev.sherwood.robinhood.internal.table.ValueWord;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Puts stored entries into a new, empty table, which nobody else can see yet. It needs no {@link Scratch}, since the
 * entries wait in the table's own segments.
 *
 * <p>Until {@link #finish}, a segment is a <em>pile</em>: its slots are filled from the first on, in no order, by plain
 * stores. A full pile grows or splits as a rebuild would have it, so the table has the size that single adds
 * would give it. At the end each pile is sorted where it lies. Before that the table is not valid, so a caller that
 * fails must drop it.
 */
public final class Filling {
    /** In place of a stamp, a pile keeps the most words that it may have, and in the low half those that it has. */
    private static final int EXTENT = Segment.STAMP;
    /** Single adds may pass a segment's limit by one part in this many, and so put off a doubling of the table. */
    private static final int TOLERANCE = 50;

    private final Table table;
    private final Sizing sizing;
    private final Layout layout;
    private final int step;

    // Entries go to their piles a group at a time, so that their cache misses overlap.
    private final long[] hashes = new long[Batch.GROUP];
    private final long[] seconds = new long[Batch.GROUP];
    private int waiting;
    private long entries;

    /** A copy of the pile that is being sorted. */
    private long[] unsorted = {};
    /** Its distinct keys. */
    private int keys;

    public Filling(Table table) {
        this.table = table;
        sizing = table.sizing();
        layout = table.layout();
        step = layout.step();
    }

    /** Fills a table with what follows the header of a stream. */
    public static void read(InputStream in, Table table) throws IOException {
        Filling filling = new Filling(table);
        for (Frames frames = new Frames(filling.step); frames.hasMore(in); ) {
            filling.add(frames.read(), filling.step > 1 ? frames.read() : 0);
        }
        Frames.checkDistinct(filling.finish(), filling.entries);
    }

    /** A wide key comes as its high half, and then its low half. */
    public void add(long first, long second) {
        hashes[waiting] = table instanceof UuidTable set ? set.hash(first, second) : table.hash(first);
        seconds[waiting++] = second;
        if (waiting == Batch.GROUP) {
            flush();
        }
    }

    private void flush() {
        entries += waiting;
        for (int next = appendFrom(0); next < waiting; next = appendFrom(next + 1)) {
            append(makeRoom(hashes[next]), next);
        }
        waiting = 0;
    }

    /** Appends the waiting entries from an index on, and returns that of the first whose pile is full. */
    private int appendFrom(int from) {
        long[][] hints = table.racyHints();
        for (int next = from; next < waiting; next++) {
            long[] pile = hints[(int) hashes[next] & (hints.length - 1)];
            if (isFull(pile)) {
                return next;
            }
            append(pile, next);
        }
        return waiting;
    }

    private void append(long[] pile, int entry) {
        int at = end(pile);
        pile[EXTENT] += step;
        if (step == 1) {
            pile[at] = Slot.word(hashes[entry]);
        } else {
            pile[at] = ValueWord.flagged(Slot.word(hashes[entry]), seconds[entry]);
            pile[at + 1] = ValueWord.stored(seconds[entry]);
        }
    }

    private static int end(long[] pile) {
        return FIRST_SLOT + (int) pile[EXTENT];
    }

    /** It is true of the unused segment, and of a new one, which has no limit yet. */
    private static boolean isFull(long[] pile) {
        return (int) pile[EXTENT] >= (int) (pile[EXTENT] >>> Integer.SIZE);
    }

    private long[] makeRoom(long hash) {
        while (true) {
            long[] pile = table.current(hash);
            int most = sizing.most(Segment.capacity(pile));
            if (pile != Segment.UNUSED) {
                long limit = (long) step * Math.min(Segment.capacity(pile), most + most / TOLERANCE);
                pile[EXTENT] |= limit << Integer.SIZE;
            }
            if (!isFull(pile)) {
                return pile;
            }
            if (!table.plantSpare(hash) && !dropsRepeats(pile, most)) {
                grow(pile, hash, most);
            }
        }
    }

    /**
     * A pile that is full long before its time may hold one key many times over, which no split would divide. This
     * returns whether that was so.
     */
    private boolean dropsRepeats(long[] pile, int most) {
        if (pile == Segment.UNUSED || most / 2 <= entries >> table.depthOf(pile)) {
            return false;
        }
        long[] sorted = sort(pile);
        sift(sorted, Segment.lastSlot(sorted), 0, 0, pile);
        return keys < most;
    }

    /** A pile that splits stays on as its even half, which saves making it again. */
    private void grow(long[] pile, long hash, int most) {
        int depth = table.depthOf(pile);
        if (pile == Segment.UNUSED || !sizing.splits(sizing.capacityFor(most, depth), depth)) {
            table.publish(pile, hash, new Rebuild(table, pile, hash, entries).unfilled(), 0);
            sift(pile, end(pile), 0, 0, table.current(hash));
            return;
        }
        long[] odd = sizing.allocate(Segment.capacity(pile), 0, depth + 1);
        table.widenHints(depth + 1);
        table.publish(pile, hash, new Object[] {pile, odd}, 0);
        Segment.deepen(pile);
        long bit = 1L << layout.splitShift(depth);
        sift(pile, end(pile), bit, bit, odd);
        sift(pile, end(pile), bit, 0, pile);
    }

    /** Piles up the slots whose words have the wanted bits under a mask, without a branch. */
    private void sift(long[] source, int end, long mask, long wanted, long[] pile) {
        int next = FIRST_SLOT;
        if (step == 1) {
            for (int at = FIRST_SLOT; at < end; at++) {
                pile[next] = source[at];
                next += Slot.occupancyWith(source[at], mask, wanted);
            }
        } else {
            for (int at = FIRST_SLOT; at < end; at += 2) {
                pile[next] = source[at];
                pile[next + 1] = source[at + 1];
                next += 2 * Slot.occupancyWith(source[at], mask, wanted);
            }
        }
        pile[EXTENT] = (long) next - FIRST_SLOT;
    }

    /** Comes after the last entry, and returns how many keys were distinct. */
    public long finish() {
        flush();
        for (int position = 0; position < Directory.POSITIONS; ) {
            long hash = Directory.hashAt(position);
            long[] pile = table.current(hash);
            position += table.span(pile);
            if (pile != Segment.UNUSED) {
                long[] segment = sort(pile);
                Gauge.start(sizing, segment, keys);
                table.expectCapacity(Segment.capacity(segment));
                table.publish(pile, hash, segment, keys);
            }
        }
        return table.count();
    }

    /** Returns a segment of a pile's distinct keys. It is the same array, unless they need a longer tail. */
    private long[] sort(long[] pile) {
        int end = end(pile);
        if (unsorted.length < end) {
            unsorted = new long[end + end / 8];
        }
        System.arraycopy(pile, 0, unsorted, 0, end);
        // Clearing every slot also brings them all into cache, in order.
        Arrays.fill(pile, FIRST_SLOT, Segment.lastSlot(pile) + step, Slot.EMPTY);
        pile[EXTENT] = 0;
        long[] segment = pile;
        for (int spill = 1; !(step == 1 ? placeKeys(segment, end) : placePairs(segment, end)); spill *= 4) {
            segment = sizing.allocate(Segment.capacity(pile), spill, Segment.depth(pile));
        }
        return segment;
    }

    /** Inserts the unsorted words into an empty segment, and returns whether they fit. */
    private boolean placeKeys(long[] segment, int end) {
        int capacity = Segment.capacity(segment);
        int last = Segment.lastSlot(segment);
        int repeats = 0;
        for (int next = FIRST_SLOT; next < end; next++) {
            long word = unsorted[next];
            int at = KEYS.home(capacity, word);
            // Most words settle in four steps, and steps too many do no harm. So the loop's end is seldom mispredicted.
            if (at + 3 < last && !isAmongFour(segment, at, word)) {
                word = pass(segment, at + 3, pass(segment, at + 2, pass(segment, at + 1, pass(segment, at, word))));
                at += 4;
            }
            for (; word != Slot.EMPTY && segment[at] != word; at++) {
                if (at == last) {
                    return false;
                }
                word = pass(segment, at, word);
            }
            repeats += Slot.occupancy(word);
        }
        keys = end - FIRST_SLOT - repeats;
        return true;
    }

    private static boolean isAmongFour(long[] segment, int at, long word) {
        return segment[at] == word || segment[at + 1] == word || segment[at + 2] == word || segment[at + 3] == word;
    }

    /** Leaves the greater of a slot and a word in the slot, and returns the other, without a branch. */
    private static long pass(long[] segment, int at, long word) {
        long lead = segment[at] - word;
        long shortfall = lead & (lead >> (Long.SIZE - 1));
        segment[at] -= shortfall;
        return word + shortfall;
    }

    /** The same for slots of two words. Wide keys that differ may have one first word. */
    private boolean placePairs(long[] segment, int end) {
        int capacity = Segment.capacity(segment);
        int last = Segment.lastSlot(segment);
        int distinct = 0;
        for (int next = FIRST_SLOT; next < end && segment[last] == Slot.EMPTY; next += 2) {
            long word = unsorted[next];
            long second = unsorted[next + 1];
            int at = layout.home(capacity, word);
            long slot = segment[at];
            for (; slot != Slot.EMPTY; at += 2, slot = segment[at]) {
                long lead = layout.order(slot) - layout.order(word);
                if (lead == 0 && (!layout.isWide() || segment[at + 1] == second)) {
                    break;
                }
                long swaps = lead >> (Long.SIZE - 1);
                long words = (slot ^ word) & swaps;
                long others = (segment[at + 1] ^ second) & swaps;
                segment[at] = slot ^ words;
                segment[at + 1] ^= others;
                word ^= words;
                second ^= others;
            }
            segment[at] = word;
            segment[at + 1] = second;
            distinct += 1 - Slot.occupancy(slot);
        }
        keys = distinct;
        return segment[last] == Slot.EMPTY;
    }
}
