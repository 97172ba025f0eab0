package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.kcas.KCasWords.get;
import static dev.sherwood.kcas.KCasWords.peek;
import static dev.sherwood.robinhood.internal.segment.Layout.PAIRS;
import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import java.util.OptionalLong;
import java.util.function.LongBinaryOperator;

/**
 * The map of {@code long} to {@code long}. A value lies in the word after its key's, and moves in the same K-CAS. One
 * that is too low for a K-CAS word leaves its sign bit in the key's word, as the {@linkplain Slot#FLAG flag}.
 *
 * <p>Two invariants join the set's. <b>Every write of a value compares its key's word</b>, so it cannot land on another
 * key, or on a frozen one. <b>While the stamp stands still, a key's word never returns to a slot that it has left</b>,
 * since every remove and every change of a flag advances it. So a value that is read between two equal reads of its
 * key's word, under one stamp, is that key's. A read is linearized there, or just before its segment was
 * replaced if that came first. A write is linearized at its K-CAS.
 */
public class PairTable extends LockFreeTable {
    private static final KCasWords.Plan OVERWRITE = PairTable::overwrite;

    /** What {@link #write} does. Each returns one if it did what its name says, and otherwise zero, unless noted. */
    public enum Write {
        /** Returns one if the key was absent. */
        PUT,
        PUT_IF_ABSENT,
        REPLACE,
        REPLACE_IF_EXPECTED,
        REMOVE,
        REMOVE_IF_EXPECTED,
        /** Adds to the value, which starts from zero. Returns one if the key was absent. */
        ADD,
        /** The same, but returns the sum. */
        ADD_AND_GET
    }

    private final Reentry reentry = new Reentry();

    public PairTable(Sizing sizing) {
        this(sizing, randomSeed());
    }

    public PairTable(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    static long flagOf(long value) {
        return isMark(value) ? Slot.FLAG : 0;
    }

    /** The word that holds a value. */
    static long stored(long value) {
        return value ^ flagOf(value);
    }

    static long value(long slot, long stored) {
        return stored ^ (slot & Slot.FLAG);
    }

    /** The key's word as it must be for a new value. */
    static long flagged(long slot, long value) {
        return (slot & ~Slot.FLAG) | flagOf(value);
    }

    /** Settles no marks, so that it compiles small enough to be inlined into its caller. */
    public long getOrDefault(long hash, long fallback) {
        long word = Slot.word(hash);
        long[] segment = hint(hash);
        int index = PAIRS.homeOfHash(segment, hash);
        long stamp = peek(segment, STAMP);
        long slot = peek(segment, index);
        while (PAIRS.order(slot) > word) {
            index += PAIRS.step();
            slot = peek(segment, index);
        }
        if ((slot & ~Slot.FLAG) == word) {
            long stored = peek(segment, index + 1);
            if (!isMark(stored) && peek(segment, index) == slot && isUnchanged(segment, stamp)) {
                return value(slot, stored);
            }
        } else if (!isMark(slot) && !Slot.isFrozen(slot) && isUnchanged(segment, stamp)) {
            return fallback;
        }
        return getByProbing(hash, fallback);
    }

    private long getByProbing(long hash, long fallback) {
        while (true) {
            long[] segment = hint(hash);
            long stamp = get(segment, STAMP);
            int index = probe(PAIRS, segment, hash);
            if (index < 0) {
                return fallback;
            }
            if (index != RETRY) {
                long slot = get(segment, index);
                long stored = get(segment, index + 1);
                if (belongTogether(segment, index, hash, slot, stamp)) {
                    return value(slot, stored);
                }
            }
        }
    }

    /** Whether a slot, and the value that has been read after it, were this hash's at that moment. */
    private static boolean belongTogether(long[] segment, int index, long hash, long slot, long stamp) {
        return PAIRS.order(slot) == Slot.word(hash) && get(segment, index) == slot && get(segment, STAMP) == stamp;
    }

    public boolean contains(long hash) {
        return containsByProbing(hash);
    }

    /** Each answer is that of one linearizable read. It goes round again if the entry has changed, or the value is
     * the fallback. */
    public OptionalLong find(long hash) {
        for (long fallback = Long.MIN_VALUE; ; fallback = ~fallback) {
            long value = getOrDefault(hash, fallback);
            if (value != fallback) {
                return OptionalLong.of(value);
            }
            if (!contains(hash)) {
                return OptionalLong.empty();
            }
        }
    }

    public long write(Write write, long hash, long expected, long operand) {
        boolean adds = write == Write.ADD || write == Write.ADD_AND_GET;
        boolean creates = adds || write == Write.PUT || write == Write.PUT_IF_ABSENT;
        while (true) {
            long[] segment = hint(hash);
            long stamp = get(segment, STAMP);
            int index = probe(PAIRS, segment, hash);
            if (index < 0) {
                if (!creates) {
                    return 0;
                }
                refuseReentry(hash);
                if (insert(segment, -index, hash, flagged(Slot.word(hash), operand), stored(operand))) {
                    return write == Write.ADD_AND_GET ? operand : 1;
                }
            } else if (index != RETRY) {
                if (write == Write.PUT_IF_ABSENT) {
                    return 0;
                }
                long slot = get(segment, index);
                long stored = get(segment, index + 1);
                if (!belongTogether(segment, index, hash, slot, stamp)) {
                    continue;
                }
                long old = value(slot, stored);
                if (old != expected && (write == Write.REPLACE_IF_EXPECTED || write == Write.REMOVE_IF_EXPECTED)) {
                    return 0;
                }
                long value = adds ? old + operand : operand;
                if (change(write, segment, index, hash, slot, stored, value)) {
                    long done = creates ? 0 : 1;
                    return write == Write.ADD_AND_GET ? value : done;
                }
            }
        }
    }

    private boolean change(Write write, long[] segment, int index, long hash, long slot, long stored, long value) {
        refuseReentry(hash);
        if (Slot.isFrozen(slot)) {
            rebuild(segment, hash);
            return false;
        }
        return (write == Write.REMOVE || write == Write.REMOVE_IF_EXPECTED)
                ? delete(segment, index, hash, slot, stored)
                : KCasWords.commit(segment, index, slot, stored, value, OVERWRITE);
    }

    private static boolean overwrite(
            KCasWords.Entries entries, long[] segment, int index, long slot, long stored, long value) {
        entries.add(index + 1, stored, stored(value));
        entries.add(index, slot, flagged(slot, value));
        if (flagged(slot, value) != slot) {
            Shifts.advanceStamp(entries, segment);
        }
        return true;
    }

    void refuseReentry(long hash) {
        reentry.refuse(hash, null);
    }

    /** The function runs again only if the entry has changed, whatever has happened to the slots around it. */
    public long merge(long hash, long operand, LongBinaryOperator function) {
        for (long defeats = 0; ; defeats++) {
            OptionalLong old = find(hash);
            if (old.isEmpty()) {
                if (write(Write.PUT_IF_ABSENT, hash, 0, operand) != 0) {
                    return operand;
                }
                continue;
            }
            Reentry.Watch watch = defeats < Reentry.DEFEATS_BEFORE_WATCH ? null : reentry.watch(hash, null);
            long merged;
            try {
                merged = function.applyAsLong(old.getAsLong(), operand);
            } finally {
                if (watch != null) {
                    watch.end();
                }
            }
            if (write(Write.REPLACE_IF_EXPECTED, hash, old.getAsLong(), merged) != 0) {
                return merged;
            }
        }
    }

    /** The block is read under one stamp, so it is enough to read each key's word twice. */
    @Override
    boolean offer(long[] segment, int index, Block block) {
        while (true) {
            long slot = get(segment, index);
            long stored = get(segment, index + 1);
            if (get(segment, index) == slot) {
                return block.offer(index, slot, value(slot, stored));
            }
        }
    }
}
