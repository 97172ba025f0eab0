package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Words.get;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.segment.Gauge;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;

/**
 * The lock-free steps that every write of a set or a map is made of. Each change is linearized at its CAS or K-CAS. The
 * methods take the table's layout as a constant that the compiler can fold.
 */
final class Writes {
    private Writes() {}

    /** Tries once to put as many of three words as a slot has where a search missed the first. */
    static boolean insert(
            Table table, Layout layout, long[] segment, int index, long hash, long word, long second, long third) {
        return insert(table, layout, layout.insertion(), segment, index, hash, word, second, third);
    }

    /** The same, by a plan that may do more than the layout's own. */
    static boolean insert(
            Table table,
            Layout layout,
            KCasWords.Plan plan,
            long[] segment,
            int index,
            long hash,
            long word,
            long second,
            long third) {
        long slot = get(segment, index);
        if (Slot.isFrozen(slot)) {
            table.rebuild(segment, hash);
            return false;
        }
        int ticket = table.arrive(1);
        boolean full;
        try {
            full = Gauge.isFull(table.sizing(), segment, index, ticket);
            boolean isOneWord = !layout.hasValueWords()
                    && plan == layout.insertion()
                    && slot == Slot.EMPTY
                    && index == table.home(layout, segment, word);
            if (!full
                    && (isOneWord
                            ? Words.compareAndSet(segment, index, Slot.EMPTY, word)
                            : KCasWords.commit(segment, index, word, second, third, plan))) {
                return true;
            }
        } catch (OutOfMemoryError | IllegalStateException e) {
            // K-CAS runs out of memory or descriptors only before it takes effect. After a stack overflow the key may
            // be there, so it stays counted: a count must never be too low.
            table.depart(1);
            throw e;
        }
        table.depart(1);
        if (full || isStuck(layout, segment, index)) {
            table.rebuild(segment, hash);
        }
        return false;
    }

    /** Tries once to take a word that is not frozen from an index, if the slot's other words are also as given. */
    static boolean delete(
            Table table, Layout layout, long[] segment, int index, long hash, long word, long second, long third) {
        boolean succeeded = KCasWords.commit(segment, index, word, second, third, layout.deletion());
        if (succeeded) {
            table.noteRemoval(segment, index, hash);
        } else if (isStuck(layout, segment, index)) {
            table.rebuild(segment, hash);
        }
        return succeeded;
    }

    /** Whether a write at this index needs a rebuild: a freeze has begun, or its run is too long. */
    private static boolean isStuck(Layout layout, long[] segment, int index) {
        if (Slot.isFrozen(get(segment, Segment.FIRST_SLOT))) {
            return true;
        }
        int at = index;
        long slot = get(segment, at);
        while (slot != Slot.EMPTY && !Slot.isFrozen(slot)) {
            at += layout.step();
            slot = get(segment, at);
        }
        return Slot.isFrozen(slot) || at == Segment.lastSlot(segment);
    }

    /** Returns when every slot is frozen. */
    static void freeze(Layout layout, long[] segment) {
        int step = layout.step();
        int last = Segment.lastSlot(segment);
        // A latecomer starts from the far end, so that two threads share the work instead of fighting over each line.
        boolean late = Slot.isFrozen(get(segment, Segment.FIRST_SLOT));
        for (int done = 0; done <= last - Segment.FIRST_SLOT; done += step) {
            int index = late ? last - done : Segment.FIRST_SLOT + done;
            long slot = get(segment, index);
            while (!Slot.isFrozen(slot) && !Words.compareAndSet(segment, index, slot, Slot.freeze(slot))) {
                slot = get(segment, index);
            }
        }
    }
}
