package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.Membership;
import org.jspecify.annotations.Nullable;

/** A set's operations over many keys. Each returns how many were true, and records which if it is given an array. */
public final class SetBatches {
    private SetBatches() {}

    public static int add(Membership set, long[] keys, int from, int to, boolean @Nullable [] results) {
        checkLength(results, to);
        return Loader.load(new KeyLoad(set, results), keys, from, to);
    }

    public static int remove(Membership set, long[] keys, int from, int to, boolean @Nullable [] results) {
        checkLength(results, to);
        int count = 0;
        for (Batch batch = new Batch(set.table(), keys, from, to); batch.advance(); ) {
            batch.touch(Batch.FOR_WRITES);
            for (int i = 0; i < batch.size; i++) {
                count += record(set.removeHash(batch.hashes[i]), results, batch.start + i);
            }
        }
        return count;
    }

    /** Only the last pass over a group decides anything, and it goes in array order. */
    public static int contains(Membership set, long[] keys, int from, int to, boolean @Nullable [] results) {
        checkLength(results, to);
        int count = 0;
        for (Batch batch = new Batch(set.table(), keys, from, to); batch.advance(); ) {
            batch.touch(Batch.FOR_READS);
            count += lookUp(set, batch, results);
        }
        return count;
    }

    private static int lookUp(Membership set, Batch batch, boolean @Nullable [] results) {
        int count = 0;
        for (int i = 0; i < batch.size; i++) {
            count += record(set.containsCached(batch.hashes[i]), results, batch.start + i);
        }
        return count;
    }

    static void checkLength(boolean @Nullable [] results, int to) {
        if (results != null) {
            Batch.checkLength("results", results.length, to);
        }
    }

    static int record(boolean result, boolean @Nullable [] results, int index) {
        if (results != null) {
            results[index] = result;
        }
        return result ? 1 : 0;
    }
}
