package dev.sherwood.robinhood.internal;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.kcas.internal.Headroom;
import dev.sherwood.robinhood.internal.bulk.SetBatches;
import dev.sherwood.robinhood.internal.core.Heap;
import dev.sherwood.robinhood.internal.objects.Room;
import dev.sherwood.robinhood.internal.scan.KeyIterator;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Words;
import dev.sherwood.robinhood.internal.table.KeyTable;
import dev.sherwood.robinhood.internal.table.Membership;
import dev.sherwood.robinhood.internal.table.Table;

/**
 * What a class of collection needs to run its writes once, on a table of its own, before it makes the first for a user.
 *
 * <p>The JVM loads a class, and links a {@code VarHandle} call or a lambda, when it first gets there. That takes heap
 * and stack. In the middle of a write it could fail after the write had taken effect, or with a stripe claimed. No
 * static initializer runs a rehearsal, so one that fails is tried again by the next constructor. It starts in a
 * class that extends no table, so that it has checked for room before any of those is initialized.
 */
public final class Rehearsal {
    /**
     * Enough keys to make the segments of a {@linkplain #sizing tiny table} shift, grow, split and shrink, and its
     * count spread.
     */
    public static final int KEYS = 300;

    /** So many stay when the rest are removed one by one. */
    public static final int FEW = 10;

    /** Fixed, so that every rehearsal takes the same paths. */
    public static final long SEED = 1;

    private Rehearsal() {}

    /** Comes first, and throws {@link OutOfMemoryError} or {@link StackOverflowError} unless there is room. */
    public static void begin() {
        Headroom.check();
        Table.randomSeed();
        Heap.spare();
        // Only larger segments make this store. A table may also get by with no K-CAS, which prepares itself at its
        // first.
        long[] words = new long[KCasWords.FIRST_INDEX + 1];
        Words.setOpaque(words, KCasWords.FIRST_INDEX, 0);
        KCasWords.get(words, KCasWords.FIRST_INDEX);
        // The JVM makes a class for a method handle at its 128th call. These find no such segment, and do nothing else.
        Table empty = new KeyTable(sizing(KeyTable.KEYS), SEED);
        for (int call = 0; call < KEYS; call++) {
            empty.rebuild(words, 0);
        }
    }

    public static Sizing sizing(Layout layout) {
        return new Sizing(layout, 0.75, layout.impliedBits(), 0, 4, 16);
    }

    public static Room room() {
        return new Room(0.75, 0, 0, 4, 16);
    }

    public static long[] keys() {
        long[] keys = new long[KEYS];
        for (int key = 0; key < KEYS; key++) {
            keys[key] = key;
        }
        return keys;
    }

    /** Every write of a set. */
    public static void ofSet(Membership set) {
        long[] keys = keys();
        for (int key = 0; key < KEYS; key++) {
            SetBatches.add(set, keys, key, key + 1, null);
        }
        SetBatches.contains(set, keys, 0, KEYS, null);
        new KeyIterator(set.table(), key -> false).nextLong();
        SetBatches.remove(set, keys, FEW, KEYS, null);
        SetBatches.add(set, keys, 0, KEYS, new boolean[KEYS]);
        set.table().clearSegments();
    }
}
