package dev.sherwood.benchmarks.rivals;

import static dev.sherwood.kcas.KCasWords.FIRST_INDEX;
import static dev.sherwood.kcas.KCasWords.get;

import dev.sherwood.kcas.KCasWords;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The paper's own table: keys ordered by distance from home in one array that wraps, with a timestamp for each shard of
 * slots, on Sherwood's K-CAS.
 *
 * <p>It has two repairs, without which it is not linearizable. An add compares the timestamp of every shard
 * that it read, besides advancing those where it moved a key; and a remove compares the slot that ends its run.
 * Invariant: while a shard's timestamp stands, no key moves in it or leaves it.
 */
public final class PaperTable extends FixedTable {
    /** Longs from one timestamp to the next: a cache line. */
    private static final int STRIDE = 8;

    private static final int ABSENT = -1;

    /** The slots, and after them the timestamps. */
    private final long[] words;

    private final int shardBits;
    private final KCasWords.Plan insert = (entries, all, home, key, b, c) -> insert(entries, all, home, key);
    private final KCasWords.Plan delete = (entries, all, position, key, b, c) -> delete(entries, all, position, key);

    public PaperTable(int buckets) {
        this(buckets, Math.min(13, Integer.numberOfTrailingZeros(buckets) - 1));
    }

    public PaperTable(int buckets, int shardBits) {
        super(buckets);
        this.shardBits = shardBits;
        words = new long[FIRST_INDEX + buckets + ((buckets >> shardBits) + 1) * STRIDE];
        Arrays.fill(words, FIRST_INDEX, FIRST_INDEX + buckets, EMPTY);
    }

    // A position counts on past the end of the table, and wraps only here.

    private int slot(int position) {
        return FIRST_INDEX + (position & (buckets - 1));
    }

    private int timestamp(int position) {
        return FIRST_INDEX + buckets + (((position & (buckets - 1)) >> shardBits) + 1) * STRIDE;
    }

    private boolean startsShard(int position) {
        return (position & ((1 << shardBits) - 1)) == 0;
    }

    private int distance(long key, int position) {
        return (position - home(key)) & (buckets - 1);
    }

    @Override
    public boolean contains(long key) {
        return find(key) != ABSENT;
    }

    private int find(long key) {
        if (key == EMPTY) {
            return ABSENT;
        }
        int home = home(key);
        while (true) {
            // Timestamps only rise, so their sum stands for them all.
            long seen = get(words, timestamp(home));
            int position = home;
            while (true) {
                long found = get(words, slot(position));
                if (found == key) {
                    return position;
                }
                if (found == EMPTY || distance(found, position) < position - home) {
                    break;
                }
                if (startsShard(++position)) {
                    seen += get(words, timestamp(position));
                }
            }
            for (int shard = home >> shardBits; shard <= position >> shardBits; shard++) {
                seen -= get(words, timestamp(shard << shardBits));
            }
            if (seen == 0) {
                return ABSENT;
            }
        }
    }

    @Override
    public boolean add(long key) {
        checkKey(key);
        int home = home(key);
        while (find(key) == ABSENT) {
            boolean added = get(words, slot(home)) == EMPTY
                    ? KCasWords.compareAndSet(words, slot(home), EMPTY, key)
                    : KCasWords.commit(words, home, key, 0, 0, insert);
            if (added) {
                return true;
            }
        }
        return false;
    }

    private boolean insert(KCasWords.Entries entries, long[] table, int home, long key) {
        long carried = key;
        long time = get(table, timestamp(home));
        int moved = 0;
        for (int position = home; ; position++) {
            long found = get(table, slot(position));
            if (found == key) {
                return false;
            }
            if (found == EMPTY) {
                entries.add(slot(position), EMPTY, carried);
                entries.add(timestamp(position), time, time + moved);
                return true;
            }
            if (distance(found, position) < distance(carried, position)) {
                entries.add(slot(position), found, carried);
                carried = found;
                moved = 1;
            }
            if (startsShard(position + 1)) {
                entries.add(timestamp(position), time, time + moved);
                time = enterShard(home, position + 1);
                moved = 0;
            }
        }
    }

    @Override
    public boolean remove(long key) {
        for (int position = find(key); position != ABSENT; position = find(key)) {
            if (KCasWords.commit(words, position, key, 0, 0, delete)) {
                return true;
            }
        }
        return false;
    }

    private boolean delete(KCasWords.Entries entries, long[] table, int start, long key) {
        long leaving = key;
        for (int position = start; ; position++) {
            if (position == start || startsShard(position)) {
                long time = enterShard(start, position);
                entries.add(timestamp(position), time, time + 1);
            }
            long next = get(table, slot(position + 1));
            if (next == EMPTY || distance(next, position + 1) == 0) {
                entries.add(slot(position), leaving, EMPTY);
                entries.add(slot(position + 1), next, next);
                return true;
            }
            entries.add(slot(position), leaving, next);
            leaving = next;
        }
    }

    /** Returns the shard's timestamp. */
    private long enterShard(int start, int position) {
        if (position != start && timestamp(position) == timestamp(start)) {
            throw full();
        }
        return get(words, timestamp(position));
    }

    @Override
    public void forEachProbeLength(IntConsumer action) {
        for (int position = 0; position < buckets; position++) {
            if (words[slot(position)] != EMPTY) {
                action.accept(distance(words[slot(position)], position) + 1);
            }
        }
    }
}
