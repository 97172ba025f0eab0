package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Words.get;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.PagedSegment;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;
import org.jspecify.annotations.Nullable;

/**
 * Searches and writes of the slots of strings. A search is linearized as {@link Probe} says, since the bytes that a word
 * names never change. Words with one order are <em>ties</em>. Invariant: <b>an add goes after all of its ties, and its
 * K-CAS expects the very words whose keys it has compared with its own.</b> A remove expects the word that it compared.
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
        if (layout.order(slot) == word ? leaf.names(slot, key, range) : Probe.provesMiss(layout, segment, slot, word, stamp)) {
            return layout.order(slot) == word ? (slot & Slot.ADDRESS) << Integer.SIZE | index : -index;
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
                long found = order < word ? -index : (slot & Slot.ADDRESS) << Integer.SIZE | index;
                return table.isCurrent(segment, hash, slot, stamp) ? found : Probe.RETRY;
            }
        }
    }

    /** The word that a search found, without its flag. */
    static long wordOf(Layout layout, long hash, long found) {
        return (layout.word(hash) & ~layout.payload()) | (found >>> Integer.SIZE);
    }

    /** Tries once to put a key, with any value that it has, where a search missed it. */
    static boolean insert(
            Table table, Layout layout, PagedSegment leaf, int index, long hash, byte[] key, long range, long value) {
        long address = leaf.append(key, range);
        PagedSegment.Opening opening = address == PagedSegment.NOWHERE ? leaf.open(key, range) : null;
        if (address == PagedSegment.NOWHERE && opening == null) {
            table.rebuild(leaf, hash);
            return false;
        }
        long word = ValueWord.flagged(wordOf(layout, hash, 0) | (opening == null ? address : opening.address()), value);
        // The layout's own plan declines if the word has a tie.
        boolean isPlain =
                opening == null && layout.order(Words.peek(leaf.slots, index - layout.step())) != layout.order(word);
        KCasWords.Plan plan = isPlain ? layout.insertion() : new Arrival(layout, leaf, key, range, opening);
        boolean added = Writes.insert(table, layout, plan, leaf.slots, index, hash, word, ValueWord.stored(value), 0);
        if (opening != null && added) {
            opening.complete();
        } else if (opening == null && !added) {
            leaf.bury(range);
        }
        return added;
    }

    /** The K-CAS of an add that has ties, or opens a page. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Arrival(
            Layout layout, PagedSegment leaf, byte[] key, long range, PagedSegment.@Nullable Opening opening)
            implements KCasWords.Plan {
        @Override
        public boolean fill(KCasWords.Entries entries, long[] segment, int index, long word, long value, long unused) {
            int first = index;
            for (int home = layout.home(segment, word); first > home; first -= layout.step()) {
                long tie = get(segment, first - layout.step());
                if (layout.order(tie) != layout.order(word)) {
                    break;
                }
                if (leaf.names(tie, key, range)) {
                    return false;
                }
                entries.add(first - layout.step(), tie, tie);
            }
            if (opening != null) {
                opening.addTo(entries);
            }
            return Shifts.insertAfter(layout, entries, segment, first, index, word, value, 0);
        }
    }

    /** Tries once to remove a key that has these words. It gives the pages back once most of their bytes are dead. */
    static boolean delete(
            Table table, Layout layout, PagedSegment leaf, int index, long hash, long range, long word, long second) {
        boolean removed = Writes.delete(table, layout, leaf.slots, index, hash, word, second, 0);
        if (removed && leaf.bury(range)) {
            leaf.forgive();
            table.tryRebuild(leaf, hash);
        }
        return removed;
    }
}
