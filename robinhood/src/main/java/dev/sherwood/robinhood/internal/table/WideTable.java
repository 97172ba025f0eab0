package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Words.get;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;

/**
 * What the sets whose slots have several words share: those of 128-bit keys, and those whose keys expire.
 *
 * <p>A wide key is a hash and its low half. The hash is that of the high half plus the hashed low half, so no pattern
 * in either half shows in it, and the two give the key back. The low half lies in the slot's second word, as a
 * {@link ValueWord} would. Where keys are not wide, a low half is zero and is not stored.
 *
 * <p>Keys with one first word are <em>ties</em>. Invariants: <b>ties lie side by side, and an add compares them all.
 * While the stamp stands still, keys move only right</b>, since every remove advances it. So a slot never gets back a
 * key, or a first word, that has left it. Words that are read between two equal reads of the first belong to a key that
 * has it, and a reader going right overtakes no key.
 */
public abstract class WideTable extends Table {
    WideTable(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    /** Comes before a call, or a group of them. */
    public void prepare(Call call) {}

    /** One call of a batch of numbers. Where keys stay, it is a CONTAINS, a REMOVE or a PUT_IF_ABSENT. */
    public abstract boolean apply(Call call, long hash, long low, long operand);

    /** The {@code long} key that has the hash of a wide one. */
    public final long mix(long high, long low) {
        return high + hash(low);
    }

    public final long hash(long high, long low) {
        return hash(mix(high, low));
    }

    /** The high half of a wide key, given its {@link #mix}. */
    public final long high(long mixed, long low) {
        return mixed - hash(low);
    }

    static long word(Layout layout, long hash, long low) {
        return layout.isWide() ? ValueWord.flagged(Slot.word(hash), low) : Slot.word(hash);
    }

    /**
     * Returns the index of a key, or the negated index at which it belongs, or RETRY, as {@link Probe#find} does. The
     * stamp is from before the call, and the layout is this table's as a constant.
     */
    final int find(Layout layout, long[] segment, long hash, long low, long stamp) {
        long word = word(layout, hash, low);
        for (int index = home(layout, segment, word); ; index += layout.step()) {
            long slot = get(segment, index);
            boolean tied = Slot.thaw(slot) == word;
            if (tied ? !layout.isWide() || get(segment, index + 1) == ValueWord.stored(low) : Slot.thaw(slot) < word) {
                boolean valid = (!tied || get(segment, index) == slot) && isCurrent(segment, hash, slot, stamp);
                return valid ? (tied ? index : -index) : Probe.RETRY;
            }
        }
    }
}
