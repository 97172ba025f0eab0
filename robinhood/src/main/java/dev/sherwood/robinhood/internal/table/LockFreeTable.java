package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.kcas.KCasWords.get;
import static dev.sherwood.kcas.KCasWords.peek;
import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Tally;

/**
 * The table whose changes are K-CASes: the steps that the set and the maps are all made of.
 *
 * <p>A change is linearized at its K-CAS, and a hit at the read that finds the key. A miss rests on this: while the
 * stamp stands still keys move only right, so a reader going right cannot overtake one. If it reaches a slot that
 * follows its word, the key was absent at some moment on the way. A retry follows another thread's success, or a mark
 * that has been settled.
 */
public abstract class LockFreeTable extends Table {
    /** What a probe returns when it has to be made again. It is the index of no slot, and the negation of none. */
    static final int RETRY = 0;

    private final Shifts shifts;

    LockFreeTable(Sizing sizing, long seed) {
        super(sizing, seed);
        shifts = Shifts.of(layout);
    }

    final boolean containsByProbing(long hash) {
        while (true) {
            int index = probe(layout, hint(hash), hash);
            if (index != RETRY) {
                return index > 0;
            }
        }
    }

    /**
     * Returns the index of the hash, or the negated index at which it belongs if it was absent, or RETRY. Unless it is
     * RETRY, the segment was current during the call.
     *
     * @param layout this table's, as a constant that the compiler can fold
     */
    final int probe(Layout layout, long[] segment, long hash) {
        long word = layout.word(hash);
        long stamp = peek(segment, STAMP);
        int index = layout.homeOfHash(segment, hash);
        long slot = peek(segment, index);
        while (layout.order(slot) > word) {
            index += layout.step();
            slot = peek(segment, index);
        }
        if (isMark(slot)) {
            return settle(segment, index);
        }
        if (Slot.isFrozen(slot) && isReplaced(segment, hash)) {
            return RETRY;
        }
        if (layout.order(slot) == word) {
            return index;
        }
        return isUnchanged(segment, stamp) ? -index : settle(segment, STAMP);
    }

    public static boolean isMark(long word) {
        return word < KCasWords.MIN_VALUE;
    }

    /** Whether the stamp has stood still since it was peeked at. */
    static boolean isUnchanged(long[] segment, long stamp) {
        return stamp >= 0 && peek(segment, STAMP) == stamp;
    }

    private static int settle(long[] segment, int index) {
        get(segment, index);
        return RETRY;
    }

    /** Tries once to put a word, and its value's if it has one, where a probe missed it. */
    final boolean insert(long[] segment, int index, long hash, long word, long value) {
        long slot = get(segment, index);
        if (Slot.isFrozen(slot)) {
            rebuild(segment, hash);
            return false;
        }
        int line = Tally.ownLine(segment);
        boolean full = Tally.arrive(segment, line);
        try {
            full = full && isNearlyFull(segment);
            if (!full && place(segment, index, slot, word, value)) {
                return true;
            }
        } catch (OutOfMemoryError | IllegalStateException e) {
            // K-CAS runs out of memory or descriptors only before it takes effect. After a stack overflow the key may
            // be there, so it stays counted until the next rebuild: too low a count would hide keys from scans.
            Tally.depart(segment, line);
            throw e;
        }
        Tally.depart(segment, line);
        if (full || isStuck(segment, index)) {
            rebuild(segment, hash);
        }
        return false;
    }

    private boolean place(long[] segment, int index, long slot, long word, long value) {
        boolean oneWord = slot == Slot.EMPTY && index == layout.home(segment, word) && !layout.hasValueWords();
        return oneWord
                ? KCasWords.compareAndSet(segment, index, Slot.EMPTY, word)
                : KCasWords.commit(segment, index, word, value, 0, shifts.insert());
    }

    /**
     * Checks the count against the slots. It includes adds that are still in flight, and if those alone could force
     * a rebuild, a crowd of them could undo each other for ever.
     */
    private boolean isNearlyFull(long[] segment) {
        int keys = 0;
        for (int index = Segment.FIRST_SLOT; index < Segment.lastSlot(segment); index += layout.step()) {
            keys += (int) Slot.occupancy(get(segment, index));
        }
        return keys >= Sizing.nearly(Segment.most(segment));
    }

    /** Whether no write at this index can succeed, because its run is frozen or reaches the last slot. */
    private boolean isStuck(long[] segment, int index) {
        int at = index;
        long slot = get(segment, at);
        while (!Slot.isEmpty(slot) && !Slot.isFrozen(slot)) {
            at += layout.step();
            slot = get(segment, at);
        }
        return Slot.isFrozen(slot) || at == Segment.lastSlot(segment);
    }

    /** Tries once to take a word that is not frozen from an index, if its value's word is also as given. */
    final boolean delete(long[] segment, int index, long hash, long word, long value) {
        if (!KCasWords.commit(segment, index, word, value, 0, shifts.delete())) {
            if (isStuck(segment, index)) {
                rebuild(segment, hash);
            }
            return false;
        }
        if (Tally.depart(segment, Tally.ownLine(segment))) {
            shrink(segment, hash);
        }
        return true;
    }

    @Override
    protected final void freeze(long[] segment, long hash) {
        int last = Segment.lastSlot(segment);
        // A latecomer starts from the far end, so that two threads share the work instead of fighting over each line.
        boolean late = Slot.isFrozen(get(segment, Segment.FIRST_SLOT));
        for (int done = 0; done <= last - Segment.FIRST_SLOT; done += layout.step()) {
            int index = late ? last - done : Segment.FIRST_SLOT + done;
            long slot = get(segment, index);
            while (!Slot.isFrozen(slot) && !KCasWords.compareAndSet(segment, index, slot, slot | Slot.FROZEN)) {
                slot = get(segment, index);
            }
        }
    }

    @Override
    public void read(Object leaf, long hash, Block block) {
        long[] segment = segmentOf(leaf);
        long stamp;
        do {
            stamp = get(segment, STAMP);
            int index = block.start(segment);
            while (offer(segment, index, block)) {
                index += layout.step();
            }
        } while (get(segment, STAMP) != stamp);
    }

    /** Gives a slot to a block, and returns whether to read on. */
    boolean offer(long[] segment, int index, Block block) {
        return block.offer(index, get(segment, index));
    }
}
