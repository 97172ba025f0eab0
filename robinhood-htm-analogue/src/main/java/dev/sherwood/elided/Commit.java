package dev.sherwood.elided;

import static dev.sherwood.robinhood.internal.segment.Words.peek;
import static dev.sherwood.robinhood.internal.table.KeyTable.KEYS;

import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;

/**
 * Serial Robin Hood insertion and deletion, by a writer that has claimed the stripe of its key's home.
 *
 * <p>It claims each further stripe that its run reaches, in order, before it reads the run there, and gives up if one
 * is taken. It writes only when it has them all, so there is nothing to undo.
 *
 * <p>Some lookups read one slot and no version. For them: <b>each slot is written once, with its final value, and the
 * key comes or goes by one volatile store</b>, which is the linearization point. The other stores only move keys.
 */
final class Commit {
    private Commit() {}

    /** Adds or removes the word at an index, releases every stripe, and returns an {@link Outcome}. */
    static int run(long[] segment, int homeStripe, int index, long word, boolean add) {
        int claimed = homeStripe;
        boolean intact = true;
        try {
            // An add's run ends at an empty slot, and a remove's there or at a key that is at home.
            int end = add ? index : index + 1;
            while (true) {
                for (int reached = Segment.stripe(segment, end); claimed < reached; claimed++) {
                    if (!Stripes.tryClaim(segment, claimed + 1)) {
                        return Outcome.CONFLICT;
                    }
                }
                long slot = peek(segment, end);
                if (slot == Slot.EMPTY || (!add && KEYS.home(segment, slot) == end)) {
                    break;
                }
                end++;
            }
            intact = false;
            int outcome = add ? insert(segment, index, end, word) : delete(segment, index, end);
            intact = true;
            return outcome;
        } finally {
            // A stack overflow among the stores keeps the stripes, so that nobody acts on a run that is half shifted.
            if (intact) {
                Stripes.release(segment, homeStripe, claimed);
            }
        }
    }

    private static int insert(long[] segment, int index, int end, long word) {
        if (end == Segment.lastSlot(segment)) {
            return Outcome.RESIZE;
        }
        for (int at = end; at > index; at--) {
            Words.setOpaque(segment, at, segment[at - 1]);
        }
        Words.set(segment, index, word);
        return Outcome.TRUE;
    }

    private static int delete(long[] segment, int index, int end) {
        Words.set(segment, index, index + 1 < end ? segment[index + 1] : Slot.EMPTY);
        for (int at = index + 1; at < end; at++) {
            Words.setOpaque(segment, at, at + 1 < end ? segment[at + 1] : Slot.EMPTY);
        }
        return Outcome.TRUE;
    }
}
