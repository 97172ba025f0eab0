package dev.sherwood.elided;

import static dev.sherwood.elided.Stripes.setSlot;
import static dev.sherwood.elided.Stripes.slot;

import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Tally;

/**
 * Serial Robin Hood insertion and deletion, by a writer that has claimed the stripe of its key's home.
 *
 * <p>It claims each further stripe that its run reaches, in order, before it reads the run there, and gives up if one
 * is taken. It writes only when it has them all, so there is nothing to undo, and is linearized at that moment.
 */
final class Commit {
    /** A removal that leaves its segment too empty. */
    static final int TRUE_AND_SHRINK = 2;

    private Commit() {}

    /** Adds or removes the word at an index, releases every stripe, and returns an {@link Outcome}. */
    static int run(long[] segment, int homeStripe, int index, long word, boolean add) {
        int claimed = homeStripe;
        try {
            // An add's run ends at an empty slot, and a remove's there or at a key that is at home.
            int end = add ? index : index + 1;
            while (true) {
                for (int reached = Segment.stripe(segment, end); claimed < reached; claimed++) {
                    if (!Stripes.tryClaim(segment, claimed + 1)) {
                        return Outcome.CONFLICT;
                    }
                }
                long slot = slot(segment, end);
                if (slot == Slot.EMPTY || (!add && Segment.home(segment, slot) == end)) {
                    break;
                }
                end++;
            }
            int line = Segment.line(segment, homeStripe);
            return add ? insert(segment, line, index, end, word) : delete(segment, line, index, end);
        } finally {
            Stripes.release(segment, homeStripe, claimed);
        }
    }

    private static int insert(long[] segment, int line, int index, int end, long word) {
        if (end == Segment.lastSlot(segment) || Tally.isFull(segment, line)) {
            return Outcome.RESIZE;
        }
        Tally.arriveAlone(segment, line);
        for (int at = end; at > index; at--) {
            setSlot(segment, at, slot(segment, at - 1));
        }
        setSlot(segment, index, word);
        return Outcome.TRUE;
    }

    private static int delete(long[] segment, int line, int index, int end) {
        for (int at = index + 1; at < end; at++) {
            setSlot(segment, at - 1, slot(segment, at));
        }
        setSlot(segment, end - 1, Slot.EMPTY);
        return Tally.departAlone(segment, line) ? TRUE_AND_SHRINK : Outcome.TRUE;
    }
}
