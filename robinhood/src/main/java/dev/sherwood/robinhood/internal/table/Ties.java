package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;
import static dev.sherwood.robinhood.internal.segment.Words.get;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.PagedSegment;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Slot;

/** Reads of tables in which several keys may have one order: those of wide keys, and those of strings. */
final class Ties {
    /** What a read of a slot's last word returns if its key has moved. It is a K-CAS mark, and so is never stored. */
    static final long TORN = Long.MIN_VALUE;

    private Ties() {}

    /** The last word of a key that was at an index under this stamp, or TORN. Other keys may have its second word. */
    static long lastWordAt(Layout layout, long[] segment, int index, long word, long second, long stamp) {
        long last = get(segment, index + layout.step() - 1);
        boolean stayed = (!layout.isWide() || get(segment, index + 1) == second)
                && Slot.thaw(get(segment, index)) == word
                && get(segment, STAMP) == stamp;
        return stayed ? last : TORN;
    }

    /** Reads every key that has the order of a word, and moves to the first. */
    static boolean fetch(Table table, long word, long hash, Payload payload) {
        Object leaf = table.layout().hasPages() ? table.hintedLeaf(hash) : table.hint(hash);
        while (!tryFetch(table, leaf, table.layout().order(word), hash, payload)) {
            leaf = table.recheck(hash);
        }
        return payload.nextTie();
    }

    private static boolean tryFetch(Table table, Object leaf, long order, long hash, Payload payload) {
        Layout layout = table.layout();
        long[] segment = Segment.of(leaf);
        long stamp = get(segment, STAMP);
        payload.clearTies(leaf instanceof PagedSegment paged ? paged : null);
        for (int index = layout.home(segment, order); ; index += layout.step()) {
            long slot = get(segment, index);
            long word = Slot.thaw(slot);
            if (layout.order(word) < order) {
                return table.isCurrent(segment, hash, slot, stamp);
            }
            if (layout.order(word) == order) {
                long second = layout.isWide() ? get(segment, index + 1) : 0;
                long last = lastWordAt(layout, segment, index, word, second, stamp);
                if (last == TORN) {
                    return false;
                }
                if (layout.isWide()) {
                    payload.addTie(ValueWord.value(word, second), last);
                } else {
                    payload.addTie(
                            layout.hasPages() ? word : 0, layout.hasDeadlines() ? last : ValueWord.value(word, last));
                }
            }
        }
    }
}
