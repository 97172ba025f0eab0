package dev.sherwood.robinhood.internal;

import static dev.sherwood.kcas.KCasWords.get;
import static dev.sherwood.kcas.KCasWords.peek;
import static dev.sherwood.robinhood.internal.Segment.STAMP;

import dev.sherwood.kcas.KCasWords;

/**
 * The table whose changes are K-CASes.
 *
 * <p>A change is linearized at its K-CAS, and a hit at the read that finds the key. A miss rests on this: while the
 * stamp stands still keys move only right, so a reader going right cannot overtake one. If it reaches a slot that
 * follows its word, the key was absent at some moment on the way. A retry follows another thread's success, or a mark that
 * has been settled.
 */
public final class LockFreeTable extends Table {
    /** What a probe returns when it has to be made again. It is the index of no slot, and the negation of none. */
    private static final int RETRY = 0;

    public LockFreeTable(Sizing sizing) {
        this(sizing, randomSeed());
    }

    public LockFreeTable(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    /**
     * Decides most lookups from two slots, with no branch that depends on where the key is. It settles no
     * marks, which are negative, so that it compiles small enough to be inlined into its caller.
     */
    @Override
    protected boolean containsHash(long hash) {
        long word = Slot.word(hash);
        long[] segment = hint(hash);
        int home = Segment.homeOfHash(segment, hash);
        long stamp = peek(segment, STAMP);
        long first = peek(segment, home);
        long last = peek(segment, home + 1);
        for (int index = home + Segment.WINDOW; Slot.precedes(last, word); index++) {
            last = peek(segment, index);
        }
        long both = first | last;
        if ((both | stamp) < 0 || Slot.isFrozen(both) || peek(segment, STAMP) != stamp) {
            return containsByProbing(hash, word);
        }
        return Slot.eitherHolds(first, last, word);
    }

    private boolean containsByProbing(long hash, long word) {
        while (true) {
            int index = probe(hint(hash), hash, word);
            if (index != RETRY) {
                return index > 0;
            }
        }
    }

    /** Returns the index of the word, or the negated index at which it belongs if it was absent, or RETRY. */
    private int probe(long[] segment, long hash, long word) {
        long stamp = peek(segment, STAMP);
        int index = Segment.homeOfHash(segment, hash);
        long slot = peek(segment, index);
        while (Slot.precedes(slot, word)) {
            slot = peek(segment, ++index);
        }
        if (slot < 0) {
            return settle(segment, index);
        }
        if (Slot.isFrozen(slot) && isReplaced(segment, hash)) {
            return RETRY;
        }
        if (Slot.holds(slot, word)) {
            return index;
        }
        return stamp >= 0 && peek(segment, STAMP) == stamp ? -index : settle(segment, STAMP);
    }

    private static int settle(long[] segment, int index) {
        get(segment, index);
        return RETRY;
    }

    @Override
    protected boolean addHash(long hash) {
        long word = Slot.word(hash);
        while (true) {
            long[] segment = hint(hash);
            int index = probe(segment, hash, word);
            if (index > 0) {
                return false;
            }
            if (index != RETRY && insert(segment, -index, hash, word)) {
                return true;
            }
        }
    }

    private boolean insert(long[] segment, int index, long hash, long word) {
        long slot = get(segment, index);
        if (Slot.isFrozen(slot)) {
            rebuild(segment, hash);
            return false;
        }
        int line = Tally.ownLine(segment);
        boolean full = Tally.arrive(segment, line);
        try {
            full = full && isNearlyFull(segment);
            if (!full && place(segment, index, slot, word)) {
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

    private static boolean place(long[] segment, int index, long slot, long word) {
        boolean homeIsFree = slot == Slot.EMPTY && index == Segment.home(segment, word);
        return homeIsFree
                ? KCasWords.compareAndSet(segment, index, Slot.EMPTY, word)
                : KCasWords.commit(segment, index, word, Shifts.INSERT);
    }

    /**
     * Checks the count against the slots. It includes adds that are still in flight, and if those alone could force
     * a rebuild, a crowd of them could undo each other for ever.
     */
    private static boolean isNearlyFull(long[] segment) {
        int keys = 0;
        for (int index = Segment.FIRST_SLOT; index < Segment.lastSlot(segment); index++) {
            keys += (int) Slot.occupancy(get(segment, index));
        }
        return keys >= Segment.most(segment) - Segment.most(segment) / 8;
    }

    /** Whether no write at this index can succeed, because its run is frozen or reaches the last slot. */
    private static boolean isStuck(long[] segment, int index) {
        int at = index;
        long slot = get(segment, at);
        while (!Slot.isEmpty(slot) && !Slot.isFrozen(slot)) {
            slot = get(segment, ++at);
        }
        return Slot.isFrozen(slot) || at == Segment.lastSlot(segment);
    }

    @Override
    protected boolean removeHash(long hash) {
        long word = Slot.word(hash);
        while (true) {
            long[] segment = hint(hash);
            int index = probe(segment, hash, word);
            if (index < 0) {
                return false;
            }
            if (index != RETRY && delete(segment, index, hash, word)) {
                return true;
            }
        }
    }

    private boolean delete(long[] segment, int index, long hash, long word) {
        if (!KCasWords.commit(segment, index, word, Shifts.DELETE)) {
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
    protected void rebuild(long[] segment, long hash) {
        if (isReplaced(segment, hash)) {
            return;
        }
        Rebuild rebuild = new Rebuild(this, segment, hash);
        freeze(segment);
        rebuild.finish();
    }

    private static void freeze(long[] segment) {
        int last = Segment.lastSlot(segment);
        // A latecomer starts from the far end, so that two threads share the work instead of fighting over each line.
        boolean late = Slot.isFrozen(get(segment, Segment.FIRST_SLOT));
        for (int step = 0; step <= last - Segment.FIRST_SLOT; step++) {
            int index = late ? last - step : Segment.FIRST_SLOT + step;
            long slot = get(segment, index);
            while (!Slot.isFrozen(slot) && !KCasWords.compareAndSet(segment, index, slot, slot | Slot.FROZEN)) {
                slot = get(segment, index);
            }
        }
    }

    @Override
    protected void read(long[] segment, long hash, Block block) {
        long stamp;
        do {
            stamp = get(segment, STAMP);
            int index = block.start(segment);
            while (block.offer(index, get(segment, index))) {
                index++;
            }
        } while (get(segment, STAMP) != stamp);
    }
}
