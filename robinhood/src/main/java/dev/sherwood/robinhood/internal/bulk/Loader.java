package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.core.Claims;
import dev.sherwood.robinhood.internal.segment.Hash;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.table.Table;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Carries out a {@link Load}. It partitions the keys, and writes each segment's by a {@link Merge} or one by one,
 * whichever is cheaper. Its scratch arrays take at most twice the bytes of the caller's, and 4 KB.
 *
 * <p>Invariant: <b>the writes that have taken effect are those before one index of the partition.</b> So if memory runs
 * out, it can let go of its scratch and make just the others, from the caller's array.
 */
final class Loader {
    /** A call has at least one key for so many slots of the largest segment, or it is not worth sampling. */
    private static final int SMALLEST_CALL = 256;
    /** With less than a key for so many slots, keys share no page, and partitioning them gains nothing. */
    private static final int SPARSEST = 64;

    // What a single write costs, in slots that a merge could freeze and copy in that time.
    private static final int ADD_COST = 8;
    private static final int OVERWRITE_COST = 3;

    /** The most writes in one merge, in segments full of keys. It bounds the time for which a segment stays frozen. */
    private static final int SEGMENTS_AT_ONCE = 3;

    private static final int SAMPLES = 16;
    /** What a small call may take beyond its share. A batch and a copy take the rest of the 4 KB. */
    private static final int SPARE_BYTES = 1024;

    private final Load load;
    private final Table table;
    private final long[] keys;
    private final int from;
    private final int to;

    private @Nullable Partition partition;
    /** The writes that have taken effect. */
    private int done;

    private int added;

    private Loader(Load load, long[] keys, int from, int to) {
        this.load = load;
        this.table = load.table;
        this.keys = keys;
        this.from = from;
        this.to = to;
    }

    /** Returns how many of the keys were absent. */
    static int load(Load load, long[] keys, int from, int to) {
        Objects.checkFromToIndex(from, to, Objects.requireNonNull(keys, "keys").length);
        int added = 0;
        try (Scratch scratch = new Scratch(load.table)) {
            for (int start = from; start < to; ) {
                int end = start + scratch.borrowForLoad(to - start, 2 * load.givenBytes);
                added += new Loader(load, keys, start, end).run();
                start = end;
            }
        }
        return added;
    }

    private int run() {
        if (to - from >= Math.max(2, table.sizing().largest() / SMALLEST_CALL) && !table.needsSingleWrites()) {
            int shared = Partition.sharedBits(table, keys, from, to);
            if ((long) (to - from) * SPARSEST >= table.roughCapacity() >> shared) {
                try {
                    partition = new Partition(load, keys, from, to, shared);
                    new Parts(partition).writeAll();
                } catch (OutOfMemoryError e) {
                    // Another thread has taken the room since the loan. There may be room for the table alone.
                }
            }
        }
        if (done < to - from) {
            writeRest();
        }
        return added;
    }

    private void writeRest() {
        Partition begun = partition;
        if (begun != null) {
            begun.release();
        }
        for (Batch batch = new Batch(table, keys, from, to); batch.advance(); ) {
            batch.touch(Batch.FOR_WRITES);
            for (int i = 0; i < batch.size; i++) {
                long hash = batch.hashes[i];
                if (begun == null || begun.nextIndex(hash) >= done) {
                    added += load.write(hash, batch.start + i) ? 1 : 0;
                }
            }
        }
    }

    /** Goes through a partition. It holds the other scratch arrays, so that they go when it does. */
    private final class Parts {
        private final Partition parts;
        private final Run run = new Run(load);
        private final Merge merge = new Merge(load);
        /** The bytes that those two may take. */
        private final long budget;
        /** The most writes in a run. */
        private final int longestRun;

        // What those two have been allowed so far. Their arrays never shrink.
        private long mostWrites;
        private long mostKeys;

        /** The distinct keys in a part, if they have been counted. Hashing gives all parts about the same number. */
        private int distinctEach = -1;

        private int losses;
        private final Batch batch;

        // What is known of the segment in hand: its keys, and the share of its writes whose keys are absent.
        private int held;
        private double absent;

        Parts(Partition parts) {
            this.parts = parts;
            batch = Batch.ofHashes(table, parts.hashes);
            budget = 2L * load.givenBytes * (to - from) + SPARE_BYTES - parts.bytes();
            long most = (long) SEGMENTS_AT_ONCE * table.sizing().mostAt(Hash.DIRECTORY_BITS);
            longestRun = (int) Math.min(budget / (run.bytesEach() + merge.bytesEach()), most);
        }

        private boolean affords(int writes, int keys) {
            long runKeys = Math.max(mostWrites, writes);
            long mergeKeys = Math.max(mostKeys, keys);
            if (runKeys * run.bytesEach() + mergeKeys * merge.bytesEach() > budget) {
                return false;
            }
            mostWrites = runKeys;
            mostKeys = mergeKeys;
            return true;
        }

        void writeAll() {
            while (done < to - from) {
                long hash = parts.hashes[done];
                long[] segment = table.current(hash);
                int depth = table.depthOf(segment);
                int all = parts.end(hash, depth);
                int end = Math.min(all, done + longestRun);
                if (losses == Claims.TRIES || depth > parts.depth()) {
                    writeEach(all);
                } else if (needsSplit(segment, depth, all - done)) {
                    run.size = 0;
                    tryMerge(segment, hash, true);
                } else if (!paysToMerge(segment, end)) {
                    writeEach(end);
                } else if (tryMerge(segment, hash, false)) {
                    int start = done;
                    done = end;
                    load.record(parts, start, end, run);
                }
            }
        }

        private boolean tryMerge(long[] segment, long hash, boolean mustSplit) {
            int gained = merge.into(segment, hash, run, held, (int) (absent * run.size), mustSplit);
            boolean won = gained != Merge.LOST;
            added += won ? gained : 0;
            losses = won ? 0 : losses + 1;
            return won;
        }

        /**
         * Whether the keys for a segment will fill several. It is then split first, and so never stays frozen for long.
         * Segments never merge, so this counts distinct keys, and errs towards too few.
         */
        private boolean needsSplit(long[] segment, int depth, int writes) {
            int most = table.sizing().mostAt(depth);
            int limit = Math.min(Segment.isUnused(segment) ? most + most / 8 : 2 * most, Math.max(most, longestRun));
            if (depth >= parts.depth() || writes <= limit) {
                return false;
            }
            if (distinctEach < 0) {
                int sample = Math.min(parts.end(parts.hashes[done], parts.depth()) - done, longestRun);
                if (!affords(sample, 0)) {
                    return false;
                }
                run.sort(parts, done, done + sample);
                distinctEach = run.size;
            }
            held = table.keysIn(segment);
            return (distinctEach - 1L) * parts.partsAt(depth) > limit && affords(0, held);
        }

        /** Weighs a merge against single writes. If it says yes, it has sorted them into the run. */
        private boolean paysToMerge(long[] segment, int end) {
            int writes = end - done;
            if ((long) writes * SPARSEST < Segment.capacity(segment)) {
                return false;
            }
            held = table.keysIn(segment);
            absent = held == 0 ? 1 : absentShare(end);
            if (!pays(segment, absent * writes, writes) || !affords(writes, held + writes)) {
                return false;
            }
            run.sort(parts, done, end);
            return !run.hasTies && pays(segment, absent * run.size, writes);
        }

        private boolean pays(long[] segment, double newKeys, int writes) {
            int capacity = Segment.capacity(segment);
            boolean overwrites =
                    table.layout().hasValueWords() && !table.layout().isWide();
            double cost = newKeys * ADD_COST + (overwrites ? writes - newKeys : 0) * OVERWRITE_COST;
            return cost >= capacity
                    || (newKeys > 0 && held + newKeys >= table.sizing().most(capacity));
        }

        private double absentShare(int end) {
            int samples = Math.min(SAMPLES, end - done);
            int absent = 0;
            for (int sample = 0; sample < samples; sample++) {
                int at = done + (end - done) / samples * sample;
                absent += load.holds(parts.hashes[at], parts.position(at)) ? 0 : 1;
            }
            return (double) absent / samples;
        }

        private void writeEach(int end) {
            for (batch.aim(done, end); batch.advance(); ) {
                batch.touch(Batch.FOR_WRITES);
                for (int i = 0; i < batch.size; i++) {
                    added += load.write(batch.hashes[i], parts.position(done)) ? 1 : 0;
                    done++;
                }
            }
            losses = 0;
        }
    }
}
