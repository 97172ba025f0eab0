package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;
import static dev.sherwood.robinhood.internal.segment.Words.get;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;

/** The lock-free set of 128-bit keys. A read is linearized as {@link Probe} says, and a write at its K-CAS. */
public class UuidTable extends WideTable {
    /** Keys of 128 bits. Their flag is a part of the key, and so of the order. */
    public static final Layout UUIDS = new Layout(
            2,
            0,
            4,
            0,
            true,
            false,
            (entries, segment, index, word, second, third) ->
                    Shifts.insert(UuidTable.UUIDS, entries, segment, index, word, second, 0),
            (entries, segment, index, word, second, third) ->
                    Shifts.delete(UuidTable.UUIDS, entries, segment, index, word, second, 0));

    public UuidTable(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @Override
    public final boolean apply(Call call, long hash, long low, long operand) {
        return call == Call.CONTAINS ? contains(hash, low) : call == Call.REMOVE ? remove(hash, low) : add(hash, low);
    }

    public final boolean contains(long hash, long low) {
        for (long[] segment = hint(hash); ; segment = (long[]) recheck(hash)) {
            int index = find(UUIDS, segment, hash, low, get(segment, STAMP));
            if (index != Probe.RETRY) {
                return index > 0;
            }
        }
    }

    public final boolean add(long hash, long low) {
        long word = word(UUIDS, hash, low);
        for (long[] segment = hint(hash); ; segment = (long[]) recheck(hash)) {
            int index = find(UUIDS, segment, hash, low, get(segment, STAMP));
            if (index > 0) {
                return false;
            }
            if (index < 0 && Writes.insert(this, UUIDS, segment, -index, hash, word, ValueWord.stored(low), 0)) {
                return true;
            }
        }
    }

    public final boolean remove(long hash, long low) {
        long word = word(UUIDS, hash, low);
        for (long[] segment = hint(hash); ; segment = (long[]) recheck(hash)) {
            int index = find(UUIDS, segment, hash, low, get(segment, STAMP));
            if (index < 0) {
                return false;
            }
            if (index > 0 && Writes.delete(this, UUIDS, segment, index, hash, word, ValueWord.stored(low), 0)) {
                return true;
            }
        }
    }
}
