package dev.sherwood.robinhood.internal.table;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.PagedSegment;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;

/** The lock-free set of strings: a slot is one word. */
public class TextTable extends Table implements Texts {
    /** Strings. The tree starts as one segment, so that a small set has one set of pages. */
    public static final Layout TEXTS = new Layout(
            1,
            Slot.ADDRESS | Slot.FLAG,
            0,
            0,
            false,
            false,
            (entries, segment, index, word, second, third) ->
                    Shifts.insert(TextTable.TEXTS, entries, segment, index, word, 0, 0),
            (entries, segment, index, word, second, third) ->
                    Shifts.delete(TextTable.TEXTS, entries, segment, index, word, 0, 0));

    public TextTable(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @Override
    public final Table table() {
        return this;
    }

    @Override
    public final long callHashed(Call call, long hash, byte[] key, long range, long expected, long operand) {
        for (PagedSegment leaf = (PagedSegment) hintedLeaf(hash); ; leaf = (PagedSegment) recheck(hash)) {
            long found = TextSlots.find(this, TEXTS, leaf, hash, key, range, Words.get(leaf.slots, Segment.STAMP));
            int index = (int) found;
            if (index == Probe.RETRY) {
                continue;
            }
            if (call == Call.CONTAINS || (index > 0) != (call == Call.REMOVE)) {
                return call == Call.CONTAINS && index > 0 ? 1 : 0;
            }
            if (index > 0
                    ? TextWrites.delete(this, TEXTS, leaf, index, hash, range, TextSlots.wordOf(TEXTS, hash, found), 0)
                    : TextWrites.insert(this, TEXTS, leaf, -index, hash, key, range, 0)) {
                return 1;
            }
        }
    }
}
