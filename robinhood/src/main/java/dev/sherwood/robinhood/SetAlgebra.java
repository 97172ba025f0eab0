package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.bulk.Gatherer;
import dev.sherwood.robinhood.internal.core.Owners;
import dev.sherwood.robinhood.internal.table.Table;
import java.util.Objects;
import java.util.PrimitiveIterator;

/** The operations between two sets. They serve any implementation, and know a table only to load it. */
final class SetAlgebra {
    private static final int BATCH = 1024;

    /** The keys of a scan, a batch at a time. */
    private static final class Batches {
        private final PrimitiveIterator.OfLong scan;
        final long[] keys;
        int size;

        Batches(ConcurrentLongSet set) {
            scan = set.longIterator();
            keys = new long[(int) Math.max(1, Math.min(set.size(), BATCH))];
        }

        boolean advance() {
            for (size = 0; size < keys.length && scan.hasNext(); size++) {
                keys[size] = scan.nextLong();
            }
            return size > 0;
        }
    }

    private SetAlgebra() {}

    static long addAll(ConcurrentLongSet set, ConcurrentLongSet other) {
        if (Objects.requireNonNull(other, "other") == set) {
            return 0;
        }
        if (Owners.tableOf(set) instanceof Table table) {
            return Gatherer.load(table, other.size(), keys -> other.forEach(key -> keys.add(key, 0)));
        }
        // There is no telling how much memory a set of the user's own will need.
        long added = 0;
        for (Batches batch = new Batches(other); batch.advance(); ) {
            added += set.addAll(batch.keys, 0, batch.size);
        }
        return added;
    }

    static long removeAll(ConcurrentLongSet set, ConcurrentLongSet other) {
        if (Objects.requireNonNull(other, "other").size() > set.size()) {
            return removeWhere(set, other, true);
        }
        long removed = 0;
        for (Batches batch = new Batches(other); batch.advance(); ) {
            removed += set.removeAll(batch.keys, 0, batch.size);
        }
        return removed;
    }

    static long retainAll(ConcurrentLongSet set, ConcurrentLongSet other) {
        return Objects.requireNonNull(other, "other") == set ? 0 : removeWhere(set, other, false);
    }

    /** Removes the keys that the other set holds, or those that it lacks. */
    private static long removeWhere(ConcurrentLongSet set, ConcurrentLongSet other, boolean held) {
        Batches batch = new Batches(set);
        boolean[] present = new boolean[batch.keys.length];
        long removed = 0;
        while (batch.advance()) {
            other.countPresent(batch.keys, 0, batch.size, present);
            int doomed = 0;
            for (int i = 0; i < batch.size; i++) {
                batch.keys[doomed] = batch.keys[i];
                doomed += present[i] == held ? 1 : 0;
            }
            removed += set.removeAll(batch.keys, 0, doomed);
        }
        return removed;
    }

    static boolean containsAll(ConcurrentLongSet set, ConcurrentLongSet other) {
        return Objects.requireNonNull(other, "other") == set || countIfAllPresent(set, other) >= 0;
    }

    /**
     * A size is never too low, but may be too high. So sizes can prove that a second scan is needless, and nothing
     * else.
     */
    static boolean contentEquals(ConcurrentLongSet set, ConcurrentLongSet other) {
        if (Objects.requireNonNull(other, "other") == set) {
            return true;
        }
        boolean isSmaller = set.size() < other.size();
        ConcurrentLongSet larger = isSmaller ? other : set;
        ConcurrentLongSet smaller = isSmaller ? set : other;
        long common = countIfAllPresent(smaller, larger);
        return common >= 0 && (common >= smaller.size() || countIfAllPresent(larger, smaller) >= 0);
    }

    /** The number of the other set's keys, or -1 at the first batch of them that this one lacks any of. */
    private static long countIfAllPresent(ConcurrentLongSet set, ConcurrentLongSet other) {
        long count = 0;
        for (Batches batch = new Batches(other); batch.advance(); count += batch.size) {
            if (set.countPresent(batch.keys, 0, batch.size) < batch.size) {
                return -1;
            }
        }
        return count;
    }
}
