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
 * follows its word, the key was absent at some moment on the way. Every retry is caused by another thread's success.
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

    /** Decides nearly every lookup from four slots, with no branch that depends on where the key is. */
    @Override
    public boolean contains(long key) {
        long hash = hash(key);
        long word = Slot.word(hash);
        long[] segment = hint(hash);
        int home = Segment.home(segment, word);
        long stamp = peek(segment, STAMP);
        long a = peek(segment, home);
        long b = peek(segment, home + 1);
        long c = peek(segment, home + 2);
        long d = peek(segment, home + 3);
        long any = a | b | c | d;
        // Negative if a word is marked, a slot is frozen, or the key may lie beyond the window.
        long doubt = stamp | any | (any << 63) | (word - d);
        if (doubt < 0 || peek(segment, STAMP) != stamp) {
            return containsByProbing(hash, word);
        }
        long found = Slot.negativeIfHolds(a, word)
                | Slot.negativeIfHolds(b, word)
                | Slot.negativeIfHolds(c, word)
                | Slot.negativeIfHolds(d, word);
        return found >>> 63 != 0;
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
        long stamp = get(segment, STAMP);
        int index = Segment.home(segment, word);
        long slot = get(segment, index);
        while (Slot.precedes(slot, word)) {
            slot = get(segment, ++index);
        }
        if (Slot.isFrozen(slot) && isReplaced(segment, hash)) {
            return RETRY;
        }
        if (Slot.holds(slot, word)) {
            return index;
        }
        return get(segment, STAMP) == stamp ? -index : RETRY;
    }

    @Override
    public boolean add(long key) {
        long hash = hash(key);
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
        boolean full;
        boolean added = false;
        int count = Segment.addToCount(segment, 1);
        try {
            full = count > Segment.most(segment) && isNearlyFull(segment);
            if (!full) {
                boolean homeIsFree = slot == Slot.EMPTY && index == Segment.home(segment, word);
                added = homeIsFree
                        ? KCasWords.compareAndSet(segment, index, Slot.EMPTY, word)
                        : KCasWords.commit(segment, index, word, Shifts.INSERT);
            }
        } finally {
            if (!added) {
                Segment.addToCount(segment, -1);
            }
        }
        if (!added && (full || isStuck(segment, index))) {
            rebuild(segment, hash);
        }
        return added;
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
    public boolean remove(long key) {
        long hash = hash(key);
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
        if (Segment.addToCount(segment, -1) < Segment.fewest(segment)) {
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
        for (int index = Segment.FIRST_SLOT; index <= Segment.lastSlot(segment); index++) {
            long slot = get(segment, index);
            while (!Slot.isFrozen(slot) && !KCasWords.compareAndSet(segment, index, slot, slot | Slot.FROZEN)) {
                slot = get(segment, index);
            }
        }
        rebuild.finish();
    }

    @Override
    protected void read(long[] segment, Block block) {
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
