package dev.sherwood.robinhood.internal.objects;

import dev.sherwood.robinhood.internal.core.InHash;
import org.jspecify.annotations.Nullable;

/**
 * The map of {@code long} keys to objects. A key is its own name.
 *
 * @param <V> the type of the values
 */
public class LongTable<V> extends EntryTable<V> {
    private static final Object NO_HINT = LongLeaf.UNUSED[0];
    private static final Object[] NO_HINTS = {NO_HINT};

    /** Writes fetch the slots of so many keys at once: enough to keep the memory busy, and few enough to stay. */
    private static final int GROUP = 64;

    /** Fewer lookups do not pay for the arrays of {@link Lookups}. */
    private static final int FEWEST_IN_PASSES = 8;

    public LongTable(Room room, long seed) {
        super(room, seed, NO_HINTS);
    }

    @Override
    final LongLeaf leaf(long hash) {
        Object hint = hintedLeaf(hash);
        return hint == NO_HINT && top() instanceof LongLeaf only ? only : (LongLeaf) hint;
    }

    /** Returns how many of the keys were present. */
    public final int findEach(long[] keys, int from, int to, @Nullable V[] values) {
        // One leaf fits in cache.
        if (top() instanceof Leaf || to - from < FEWEST_IN_PASSES) {
            return findSingly(keys, from, to, values);
        }
        Lookups lookups = new Lookups(this, Math.min(Lookups.GROUP, to - from));
        int found = 0;
        for (int start = from, size; start < to; start += size) {
            size = Math.min(Lookups.GROUP, to - start);
            int present = lookups.find(keys, start, size, values);
            found += present == Lookups.DISTURBED ? findSingly(keys, start, start + size, values) : present;
        }
        return found;
    }

    private int findSingly(long[] keys, int from, int to, @Nullable V[] values) {
        int found = 0;
        for (int index = from; index < to; index++) {
            V value = find(keys[index], InHash.KEY);
            values[index] = value;
            found += value == null ? 0 : 1;
        }
        return found;
    }

    /** Puts the values in array order, or with none removes the keys, and returns how many were present. */
    public final int writeEach(long[] keys, int from, int to, V @Nullable [] values) {
        int present = 0;
        for (int start = from, end; start < to; start = end) {
            end = touchGroup(keys, start, to);
            for (int index = start; index < end; index++) {
                V old = values == null
                        ? remove(keys[index], InHash.KEY)
                        : write(keys[index], InHash.KEY, Condition.ALWAYS, null, values[index]);
                present += old == null ? 0 : 1;
            }
        }
        return present;
    }

    /** Fetches the slots of the next keys, with no branch on what they hold, and returns the index after the last. */
    private int touchGroup(long[] keys, int from, int to) {
        if (top() instanceof Leaf) {
            // One leaf fits in cache.
            return to;
        }
        int end = from + Math.min(GROUP, to - from);
        long sum = 0;
        for (int index = from; index < end; index++) {
            long hash = hash(keys[index]);
            sum += leaf(hash).touch(hash);
        }
        // Either answer is right. Unless the sum is used, the compiler drops the reads.
        return sum == Long.MIN_VALUE ? from + 1 : end;
    }
}
