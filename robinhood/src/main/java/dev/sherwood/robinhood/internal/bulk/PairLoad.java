package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.PairTable;
import org.jspecify.annotations.Nullable;

/** Adds to the values of a map of longs, or puts them. */
final class PairLoad extends Load {
    private final PairTable pairs;
    private final Call call;
    private final long @Nullable [] operands;

    /** The write is ADD or PUT. With no operands, each is one. */
    PairLoad(PairTable pairs, Call call, long @Nullable [] operands) {
        super(pairs, operands != null, operands == null ? Long.BYTES : 2 * Long.BYTES);
        this.pairs = pairs;
        this.call = call;
        this.operands = operands;
    }

    @Override
    boolean holds(long hash, int position) {
        return pairs.containsHash(hash);
    }

    @Override
    boolean write(long hash, int position) {
        return pairs.write(call, hash, 0, extra(position)) != 0;
    }

    @Override
    long extra(int position) {
        return operands == null ? 1 : operands[position];
    }

    @Override
    long combine(long earlier, long later) {
        return call == Call.ADD ? earlier + later : later;
    }
}
