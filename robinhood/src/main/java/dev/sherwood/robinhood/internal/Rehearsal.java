package dev.sherwood.robinhood.internal;

import dev.sherwood.kcas.internal.Headroom;
import dev.sherwood.robinhood.internal.bulk.SetBatches;
import dev.sherwood.robinhood.internal.scan.Scans;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Membership;

/**
 * What a class of collection needs to run its writes once, on a table of its own, before it makes the first for a user.
 *
 * <p>The JVM loads a class, and links a {@code VarHandle} call or a lambda, when it first gets there. That takes heap
 * and stack. In the middle of a write it could fail after the write had taken effect, or with a stripe claimed.
 */
public final class Rehearsal {
    /** Enough keys to make the segments of a {@linkplain #sizing tiny table} shift, grow, split and shrink. */
    public static final int KEYS = 100;

    /** Fixed, so that every rehearsal takes the same paths. */
    public static final long SEED = 1;

    private Rehearsal() {}

    /** Comes first, and throws {@link OutOfMemoryError} or {@link StackOverflowError} unless there is room. */
    public static void begin() {
        Headroom.check();
    }

    public static Sizing sizing(Layout layout) {
        return new Sizing(layout, 0.75, 0, 4, 16, 1);
    }

    /** Every write of a set. */
    public static void ofSet(Membership set) {
        long[] keys = new long[KEYS];
        for (int key = 0; key < KEYS; key++) {
            keys[key] = key;
        }
        SetBatches.add(set, keys, 0, KEYS, null);
        SetBatches.contains(set, keys, 0, KEYS, null);
        Scans.iterator(set.table(), key -> false).nextLong();
        SetBatches.remove(set, keys, 0, KEYS, null);
    }
}
