package dev.sherwood.robinhood.internal.objects;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Looks up a group of {@code long} keys in passes: short loops that seldom branch on what they read, so that many cache
 * misses overlap. A key that is absent costs no read of the references.
 *
 * <p>The lookups are linearized in array order. A key that has a slot is so at the read of its value. The others are
 * checked last: a slot that is unbound then, in a leaf that is still open, was so throughout.
 */
final class Lookups {
    static final int GROUP = 128;

    /** What {@link #find} returns if a writer has disturbed it, and the keys must be looked up singly. */
    static final int DISTURBED = -1;

    private final LongTable<?> table;
    private final LongLeaf[] leaves;
    private final long[] names;

    /** Each key's home, and then what {@link Leaf#seek} returns. */
    private final int[] slots;

    /** The keys that have a slot, and from the other end those that have none. */
    private final int[] sorted;

    Lookups(LongTable<?> table, int most) {
        this.table = table;
        leaves = new LongLeaf[most];
        names = new long[most];
        slots = new int[most];
        sorted = new int[most];
    }

    /** Stores the values of so many keys, and returns how many were present. */
    int find(long[] keys, int from, int size, @Nullable Object[] values) {
        // A field would be read again after each volatile access.
        LongTable<?> table = this.table;
        LongLeaf[] leaves = this.leaves;
        long[] names = this.names;
        int[] slots = this.slots;
        int[] sorted = this.sorted;
        for (int i = 0; i < size; i++) {
            long hash = table.hash(keys[from + i]);
            LongLeaf leaf = table.leaf(hash);
            leaves[i] = leaf;
            slots[i] = leaf.home(hash);
        }
        for (int i = 0; i < size; i++) {
            names[i] = leaves[i].nameAt(slots[i]);
        }
        int bound = 0;
        for (int i = 0; i < size; i++) {
            long key = keys[from + i];
            int isBound = Leaf.isNonZero(names[i]);
            boolean goesOn = (isBound & Leaf.isNonZero(names[i] ^ key)) != 0 || key == 0;
            int found = goesOn ? leaves[i].seekFrom(slots[i], key) : slots[i] ^ (isBound - 1);
            slots[i] = found;
            sorted[bound] = i;
            sorted[size - 1 - (i - bound)] = i;
            bound += ~found >>> (Integer.SIZE - 1);
        }
        Arrays.fill(values, from, from + size, null);
        int present = 0;
        for (int turn = 0; turn < bound; turn++) {
            int i = sorted[turn];
            LongLeaf leaf = leaves[i];
            Object value = leaf.held(slots[i]);
            if (leaf.closing) {
                return DISTURBED;
            }
            values[from + i] = value;
            present += value == null ? 0 : 1;
        }
        return areUnbound(bound, size) ? present : DISTURBED;
    }

    private boolean areUnbound(int bound, int size) {
        for (int turn = bound; turn < size; turn++) {
            LongLeaf leaf = leaves[sorted[turn]];
            int found = slots[sorted[turn]];
            if ((found != Leaf.NO_ROOM && leaf.nameAt(~found) != 0) || leaf.closing) {
                return false;
            }
        }
        return true;
    }
}
