package dev.sherwood.robinhood.internal.table;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;

/** The lock-free map of strings to {@code long}s. */
public class TextPairTable extends PairTable implements Texts {
    /** Strings with {@code long} values. */
    public static final Layout TEXT_PAIRS = new Layout(
            2,
            Slot.ADDRESS | Slot.FLAG,
            0,
            0,
            false,
            false,
            (entries, segment, index, word, second, third) ->
                    Shifts.insert(TextPairTable.TEXT_PAIRS, entries, segment, index, word, second, 0),
            (entries, segment, index, word, second, third) ->
                    Shifts.delete(TextPairTable.TEXT_PAIRS, entries, segment, index, word, second, 0));

    public TextPairTable(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @Override
    public final Table table() {
        return this;
    }

    @Override
    public final long callHashed(Call call, long hash, byte[] key, long range, long expected, long operand) {
        return apply(call, hash, key, range, expected, operand);
    }

    @Override
    public final boolean fetch(long[] segment, int index, long word, long hash, Payload payload) {
        return Ties.fetch(this, word, hash, payload);
    }
}
