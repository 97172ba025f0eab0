package dev.sherwood.robinhood.internal.bulk;

import static dev.sherwood.robinhood.internal.segment.Layout.KEYS;

import dev.sherwood.robinhood.internal.table.Membership;
import org.jspecify.annotations.Nullable;

/** A set's operations over many keys. Each returns how many were true, and records which if it is given an array. */
public final class SetBatches {
    private SetBatches() {}

    public static int add(Membership set, long[] keys, int from, int to, boolean @Nullable [] results) {
        return write(set, true, keys, from, to, results);
    }

    public static int remove(Membership set, long[] keys, int from, int to, boolean @Nullable [] results) {
        return write(set, false, keys, from, to, results);
    }

    private static Batch batch(Membership set, long[] keys, int from, int to, boolean @Nullable [] results) {
        if (results != null) {
            Batch.checkLength("results", results.length, to);
        }
        return new Batch(set.table(), keys, from, to);
    }

    private static int write(Membership set, boolean add, long[] keys, int from, int to, boolean @Nullable [] results) {
        int count = 0;
        for (Batch batch = batch(set, keys, from, to, results); batch.advance(); ) {
            batch.touch(KEYS);
            for (int i = 0; i < batch.size; i++) {
                boolean result = add ? set.addHash(batch.hashes[i]) : set.removeHash(batch.hashes[i]);
                if (results != null) {
                    results[batch.start + i] = result;
                }
                count += result ? 1 : 0;
            }
        }
        return count;
    }

    public static int contains(Membership set, long[] keys, int from, int to, boolean @Nullable [] results) {
        int count = 0;
        for (Batch batch = batch(set, keys, from, to, results); batch.advance(); ) {
            batch.touch(KEYS);
            for (int i = 0; i < batch.size; i++) {
                boolean result = set.containsHash(batch.hashes[i]);
                if (results != null) {
                    results[batch.start + i] = result;
                }
                count += result ? 1 : 0;
            }
        }
        return count;
    }
}
