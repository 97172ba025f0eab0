package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Words.get;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.PagedSegment;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;

/**
 * Searches of the slots of strings. A search is linearized as {@link Probe} says, since the bytes that a word names
 * never change. Words with one order are <em>ties</em>.
 */
final class TextSlots {
    private TextSlots() {}

    /**
     * The low half of the result is what {@link Probe#find} returns, and after a hit the high half is the address. The
     * stamp is from before the call, and the layout is the table's as a constant.
     */
    static long find(Table table, Layout layout, PagedSegment leaf, long hash, byte[] key, long range, long stamp) {
        long[] segment = leaf.slots;
        long word = layout.word(hash);
        int index = Probe.seek(layout, segment, table.home(layout, segment, word), word);
        long slot = Words.peek(segment, index);
        if (layout.order(slot) == word && leaf.names(slot, key, range)) {
            return hit(slot, index);
        }
        if (layout.order(slot) != word && Probe.provesMiss(layout, segment, slot, word, stamp)) {
            return -index;
        }
        return findSlowly(table, layout, leaf, hash, key, range, stamp);
    }

    /** Settles marks, reads through frozen slots, and passes ties. */
    private static long findSlowly(
            Table table, Layout layout, PagedSegment leaf, long hash, byte[] key, long range, long stamp) {
        long[] segment = leaf.slots;
        long word = layout.word(hash);
        for (int index = table.home(layout, segment, word); ; index += layout.step()) {
            long slot = get(segment, index);
            long order = layout.order(Slot.thaw(slot));
            if (order < word || (order == word && leaf.names(slot, key, range))) {
                long found = order < word ? -index : hit(slot, index);
                return table.isCurrent(segment, hash, slot, stamp) ? found : Probe.RETRY;
            }
        }
    }

    private static long hit(long slot, int index) {
        return (slot & Slot.ADDRESS) << Integer.SIZE | index;
    }

    /** The word that a search found, without its flag. */
    static long wordOf(Layout layout, long hash, long found) {
        return (layout.word(hash) & ~layout.payload()) | (found >>> Integer.SIZE);
    }
}
