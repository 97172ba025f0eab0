package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.kcas.KCasWords.peek;
import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;

/** The lock-free set: a slot is a hash and nothing else. */
public class KeyTable extends LockFreeTable implements Membership {
    public KeyTable(Sizing sizing) {
        this(sizing, randomSeed());
    }

    public KeyTable(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    /**
     * Decides most lookups from two slots, with no branch that depends on where the key is. It settles no marks, which
     * are negative, so that it compiles small enough to be inlined into its caller.
     */
    @Override
    public boolean containsHash(long hash) {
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
            return containsByProbing(hash);
        }
        return Slot.eitherHolds(first, last, word);
    }

    @Override
    public final Table table() {
        return this;
    }

    @Override
    public boolean addHash(long hash) {
        long word = Slot.word(hash);
        while (true) {
            long[] segment = hint(hash);
            int index = probe(Layout.KEYS, segment, hash);
            if (index > 0) {
                return false;
            }
            if (index != RETRY && insert(segment, -index, hash, word, 0)) {
                return true;
            }
        }
    }

    @Override
    public boolean removeHash(long hash) {
        long word = Slot.word(hash);
        while (true) {
            long[] segment = hint(hash);
            int index = probe(Layout.KEYS, segment, hash);
            if (index < 0) {
                return false;
            }
            if (index != RETRY && delete(segment, index, hash, word, 0)) {
                return true;
            }
        }
    }
}
