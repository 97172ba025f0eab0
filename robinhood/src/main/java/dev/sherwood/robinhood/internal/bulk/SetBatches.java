package dev.sherwood.robinhood.internal.bulk;

import static dev.sherwood.robinhood.internal.segment.Layout.KEYS;

import dev.sherwood.robinhood.internal.table.Membership;
import org.jspecify.annotations.Nullable;

/** A set's operations over many keys. Each returns how many were true, and records which if it is given an array. */
public final class SetBatches {
    private enum Operation {
        ADD,
        REMOVE,
        CONTAINS
    }

    private SetBatches() {}

    public static int add(Membership set, long[] keys, int from, int to, boolean @Nullable [] results) {
        return run(Operation.ADD, set, keys, from, to, results);
    }

    public static int remove(Membership set, long[] keys, int from, int to, boolean @Nullable [] results) {
        return run(Operation.REMOVE, set, keys, from, to, results);
    }

    public static int contains(Membership set, long[] keys, int from, int to, boolean @Nullable [] results) {
        return run(Operation.CONTAINS, set, keys, from, to, results);
    }

    /** Only the last pass over a group decides anything, and it goes in array order. */
    private static int run(
            Operation operation, Membership set, long[] keys, int from, int to, boolean @Nullable [] results) {
        if (results != null) {
            Batch.checkLength("results", results.length, to);
        }
        int count = 0;
        for (Batch batch = new Batch(set.table(), keys, from, to); batch.advance(); ) {
            batch.touch(KEYS, operation == Operation.CONTAINS ? Batch.FOR_READS : Batch.FOR_WRITES);
            count += operation == Operation.CONTAINS
                    ? lookUp(set, batch, results)
                    : write(set, operation, batch, results);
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

    private static int write(Membership set, Operation operation, Batch batch, boolean @Nullable [] results) {
        int count = 0;
        for (int i = 0; i < batch.size; i++) {
            long hash = batch.hashes[i];
            count += record(
                    operation == Operation.ADD ? set.addHash(hash) : set.removeHash(hash), results, batch.start + i);
        }
        return count;
    }

    private static int record(boolean result, boolean @Nullable [] results, int index) {
        if (results != null) {
            results[index] = result;
        }
        return result ? 1 : 0;
    }
}
