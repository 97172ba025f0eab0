package dev.sherwood.robinhood.internal.table;

import dev.sherwood.robinhood.internal.segment.Slot;

/**
 * How any {@code long} value is kept in the word after its key's. One that is too low for a K-CAS word leaves its sign
 * bit in the key's word, as the {@linkplain Slot#FLAG flag}.
 */
public final class ValueWord {
    private static final int FLAG_TO_SIGN = Long.numberOfLeadingZeros(Slot.FLAG);

    private ValueWord() {}

    /** The word that holds a value. */
    public static long stored(long value) {
        return Slot.isMark(value) ? value ^ Long.MIN_VALUE : value;
    }

    public static long value(long slot, long stored) {
        return stored ^ ((slot & Slot.FLAG) << FLAG_TO_SIGN);
    }

    /** The key's word as it must be for a value. */
    public static long flagged(long slot, long value) {
        return Slot.isMark(value) ? slot | Slot.FLAG : slot & ~Slot.FLAG;
    }

    /** Turns words that are each followed by a plain value into slots, up to an index of a private array. */
    public static void encode(long[] slots, int end) {
        for (int index = 0; index < end; index += 2) {
            slots[index] = flagged(slots[index], slots[index + 1]);
            slots[index + 1] = stored(slots[index + 1]);
        }
    }
}
