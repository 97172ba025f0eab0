package dev.sherwood.robinhood.internal.scan;

import static dev.sherwood.robinhood.internal.table.KeyTable.KEYS;

import dev.sherwood.robinhood.internal.segment.Hash;
import dev.sherwood.robinhood.internal.table.Table;
import java.util.function.LongConsumer;

/**
 * A scan of a set, many keys at a time. They are not read afresh, as a {@link Cursor}'s are, so one may have gone since
 * its segment was read.
 */
public final class KeyWalk extends Walk {
    /** The keys of a whole segment, in the order of the scan. */
    private long[] keys = {};

    public KeyWalk(Table table) {
        super(table, false);
    }

    @Override
    void arrange() {
        long[] words = block.words();
        if (keys.length < block.size()) {
            keys = new long[words.length];
        }
        for (int position = 0, size = block.size(); position < size; position++) {
            keys[shuffle.placeOf(words[position], position)] = keyOf(words[position]);
        }
    }

    private long keyOf(long word) {
        return Hash.key(KEYS.hashOf(word, prefix), inverse);
    }

    public void forEach(LongConsumer action) {
        while (hasWord()) {
            if (isWhole) {
                pass(keys, taken, available, action);
                taken = available;
            } else {
                action.accept(keyOf(block.words()[taken++]));
            }
        }
    }

    private static void pass(long[] keys, int from, int to, LongConsumer action) {
        for (int at = from; at < to; at++) {
            action.accept(keys[at]);
        }
    }

    /** Fills an array from an index on, as far as the keys go, and returns the index after the last. */
    int fill(long[] target, int from) {
        int next = from;
        while (next < target.length && hasWord()) {
            if (isWhole) {
                int count = Math.min(target.length - next, available - taken);
                System.arraycopy(keys, taken, target, next, count);
                taken += count;
                next += count;
            } else {
                target[next++] = keyOf(block.words()[taken++]);
            }
        }
        return next;
    }
}
