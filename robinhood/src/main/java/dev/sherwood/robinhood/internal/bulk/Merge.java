package dev.sherwood.robinhood.internal.bulk;

import static dev.sherwood.robinhood.internal.table.KeyTable.KEYS;
import static dev.sherwood.robinhood.internal.table.PairTable.PAIRS;
import static dev.sherwood.robinhood.internal.table.UuidTable.UUIDS;

import dev.sherwood.robinhood.internal.directory.Build;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;
import dev.sherwood.robinhood.internal.table.Table;
import dev.sherwood.robinhood.internal.table.ValueWord;

/**
 * Writes a {@link Run} by replacing its segment. It freezes the segment, merges the two in private with plain stores,
 * and publishes the result by the CAS of a rebuild.
 *
 * <p>Invariant: <b>a frozen segment holds the truth for its hashes until it is replaced.</b> So if the CAS succeeds,
 * the successor was made from the very state that it replaces, and every write of the run is linearized there, in the
 * caller's order. If it fails, nothing has happened.
 */
final class Merge {
    /**
     * What {@link #into} returns if another thread replaced the segment first, or if two wide keys turn out to share a
     * word.
     */
    static final int LOST = -1;

    private final Load load;
    private final Table table;
    private final Layout layout;
    /** Sorted slots. Until the last step, each has its order for a word, and in a table of pairs its plain value. */
    private long[] slots = {};

    Merge(Load load) {
        this.load = load;
        table = load.table;
        layout = table.layout();
    }

    /** The most bytes that it takes for a key of the segment or of the run. */
    int bytesEach() {
        return (Long.BYTES + 1) * layout.step();
    }

    /**
     * Returns how many keys were absent, or LOST. Nothing can fail once it has taken effect.
     *
     * @param counted the keys that the segment had a moment ago
     * @param gained about how many the run will add
     */
    int into(long[] segment, long hash, Run run, int counted, int gained, boolean mustSplit) {
        Build build = new Build(table, table.depthOf(segment), mustSplit);
        reserve(counted + run.size);
        if (Segment.isUnused(segment)) {
            build.prepareSpare(hash);
        } else {
            build.prepare(counted + gained);
        }
        if (!table.seize(segment, hash)) {
            return LOST;
        }
        int step = layout.step();
        int held = table.keysIn(segment);
        reserve(held + run.size);
        int end = combine(run, held == 0 ? step * run.size : gather(segment, step * run.size));
        if (end == LOST) {
            return LOST;
        }
        if (layout.hasValueWords()) {
            ValueWord.encode(slots, end);
        }
        Object successor = build.of(slots, end);
        int added = end / step - held;
        return table.publish(segment, hash, successor, added) ? added : LOST;
    }

    private void reserve(int keys) {
        int room = (keys + 1) * layout.step();
        if (slots.length < room) {
            slots = new long[room + room / 8];
        }
    }

    private int gather(long[] segment, int from) {
        if (layout.step() == 1) {
            return gather(KEYS, segment, from);
        }
        return layout.isWide() ? gather(UUIDS, segment, from) : gather(PAIRS, segment, from);
    }

    /**
     * Packs the frozen keys together from an index on, without a branch, and returns the index after the last. It
     * takes its layout as a constant that the compiler can fold.
     */
    private int gather(Layout constant, long[] segment, int from) {
        int step = constant.step();
        int end = from;
        for (int index = Segment.FIRST_SLOT, last = Segment.lastSlot(segment); index < last; index += step) {
            long word = Slot.thaw(segment[index]);
            slots[end] = constant.order(word);
            if (step > 1) {
                // Not a plain read: a write that is bound to fail may still put a mark in a value for a while.
                slots[end + 1] = ValueWord.value(word, Words.get(segment, index + 1));
            }
            end += step * Slot.occupancy(word);
        }
        return end;
    }

    /** Merges the run with the gathered keys, which lie far enough in for the result never to overtake them. */
    private int combine(Run run, int gatheredEnd) {
        long[] out = slots;
        long[] words = run.words;
        long[] seconds = run.seconds;
        int step = layout.step();
        int old = run.size * step;
        int next = 0;
        int end = 0;
        for (; old < gatheredEnd && next < run.size; end += step) {
            long lead = out[old] - words[next];
            if (lead == 0) {
                if (layout.isWide() && out[old + 1] != seconds[next]) {
                    return LOST;
                }
                meet(run, next++, old, end);
                old += step;
                continue;
            }
            // Which comes first cannot be predicted, so a mask chooses.
            long isNew = lead >> (Long.SIZE - 1);
            out[end] = out[old] - (lead & isNew);
            if (step > 1) {
                out[end + 1] = out[old + 1] - ((out[old + 1] - seconds[next]) & isNew);
            }
            next -= (int) isNew;
            old += step & ~(int) isNew;
        }
        for (; next < run.size; next++, end += step) {
            out[end] = words[next];
            if (step > 1) {
                out[end + 1] = seconds[next];
            }
        }
        System.arraycopy(out, old, out, end, gatheredEnd - old);
        return end + gatheredEnd - old;
    }

    /** Writes a key that the segment has already. */
    private void meet(Run run, int next, int old, int end) {
        slots[end] = slots[old];
        if (layout.isWide()) {
            slots[end + 1] = slots[old + 1];
        }
        if (layout.hasValueWords() && !layout.isWide()) {
            slots[end + 1] = load.combine(slots[old + 1], run.extras[next]);
        } else {
            run.extras[next] = Run.PRESENT;
        }
    }
}
