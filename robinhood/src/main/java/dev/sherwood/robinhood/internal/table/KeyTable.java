package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;
import static dev.sherwood.robinhood.internal.segment.Words.peek;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;

/** The lock-free set: a slot is a hash and nothing else. */
public class KeyTable extends Table implements Membership {
    /** A set of {@code long}s. */
    public static final Layout KEYS = new Layout(
            1,
            0,
            3,
            0,
            false,
            false,
            (entries, segment, index, word, second, third) ->
                    Shifts.insert(KeyTable.KEYS, entries, segment, index, word, 0, 0),
            (entries, segment, index, word, second, third) ->
                    Shifts.delete(KeyTable.KEYS, entries, segment, index, word, 0, 0));

    public KeyTable(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @Override
    public final Table table() {
        return this;
    }

    /**
     * One read of the home slot decides two lookups in three. It leaves marks and frozen slots to another method, so
     * that it compiles small enough to be inlined into its caller.
     */
    @Override
    public final boolean containsHash(long hash) {
        long word = Slot.word(hash);
        long[] segment = hint(hash);
        int index = home(KEYS, segment, word);
        long slot = peek(segment, index);
        long doubt = slot;
        if (slot > word) {
            long stamp = peek(segment, STAMP);
            slot = peek(segment, Probe.seek(KEYS, segment, index, word));
            doubt = Probe.doubt(segment, slot, word, stamp);
        }
        return doubt >= 0 ? slot == word : Probe.contains(this, KEYS, hash);
    }

    @Override
    public final boolean containsCached(long hash) {
        long word = Slot.word(hash);
        long[] segment = hint(hash);
        long stamp = peek(segment, STAMP);
        int index = Probe.skip(segment, home(KEYS, segment, word), word);
        long slot = peek(segment, Probe.seek(KEYS, segment, index, word));
        return Probe.doubt(segment, slot, word, stamp) >= 0 ? slot == word : Probe.contains(this, KEYS, hash);
    }

    @Override
    public final boolean addHash(long hash) {
        for (long[] segment = hint(hash); ; segment = (long[]) recheck(hash)) {
            int index = Probe.find(this, KEYS, segment, hash);
            if (index > 0) {
                return false;
            }
            if (index != Probe.RETRY && Writes.insert(this, KEYS, segment, -index, hash, Slot.word(hash), 0, 0)) {
                return true;
            }
        }
    }

    @Override
    public final boolean removeHash(long hash) {
        for (long[] segment = hint(hash); ; segment = (long[]) recheck(hash)) {
            int index = Probe.find(this, KEYS, segment, hash);
            if (index < 0) {
                return false;
            }
            if (index != Probe.RETRY && Writes.delete(this, KEYS, segment, index, hash, Slot.word(hash), 0, 0)) {
                return true;
            }
        }
    }

    @Override
    public final boolean fetch(long[] segment, int index, long word, long hash, Payload payload) {
        return peek(segment, index) == word || containsHash(hash);
    }

    @Override
    protected final void freeze(long[] segment, long hash) {
        Writes.freeze(KEYS, segment);
    }
}
