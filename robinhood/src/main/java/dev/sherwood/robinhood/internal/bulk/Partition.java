package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.segment.Hash;
import dev.sherwood.robinhood.internal.table.Table;

/**
 * The hashes of a range of keys, grouped by their low bits so that each segment's lie together. Within a part they keep
 * the caller's order, so the writes of one key do too.
 */
final class Partition {
    private static final long[] NO_HASHES = {};
    private static final int[] NO_POSITIONS = {};
    /** So many hashes agree in a bit by chance once in 30,000 times. */
    private static final int SAMPLES = 16;

    private final Table table;
    /** The low bits in which all of the hashes agree. They are many if the caller has partitioned its keys already. */
    private int shared;
    /** The bits after those, which name a part. */
    private int bits;

    private int[] starts = NO_POSITIONS;
    private int[] ends = NO_POSITIONS;

    long[] hashes = NO_HASHES;
    /** Each hash's index in the caller's array, if the load needs it. */
    int[] positions = NO_POSITIONS;

    /** The guess is that of {@link #sharedBits}. */
    Partition(Load load, long[] keys, int from, int to, int guess) {
        table = load.table;
        int found = guess;
        do {
            shared = found;
            bits = bitsFor(to - from);
            found = count(keys, from, to);
        } while (found < shared);
        placeParts();
        hashes = new long[to - from];
        if (load.needsPositions) {
            positions = new int[to - from];
        }
        scatter(keys, from, to);
    }

    /** The low bits in which a sample of the keys' hashes agree. */
    static int sharedBits(Table table, long[] keys, int from, int to) {
        long first = table.hash(keys[from]);
        long differences = 0;
        for (int sample = 1; sample < SAMPLES; sample++) {
            differences |= first ^ table.hash(keys[from + (int) ((to - from - 1L) * sample / (SAMPLES - 1))]);
        }
        return agreement(differences);
    }

    private static int agreement(long differences) {
        return Math.min(Long.numberOfTrailingZeros(differences), Hash.DIRECTORY_BITS);
    }

    /** Enough for each part to fall in one segment and to fit in one, unless the parts would outnumber the keys. */
    private int bitsFor(int keys) {
        int depth = Math.max(shared, table.deepest());
        while (depth < Hash.DIRECTORY_BITS
                && keys >> (depth - shared) > table.sizing().mostAt(depth)) {
            depth++;
        }
        return Math.min(depth - shared, Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(keys / 16, 15)));
    }

    /** Counts the keys of each part, and returns the bits that they truly share. */
    private int count(long[] keys, int from, int to) {
        int[] counts = new int[1 << bits];
        long first = table.hash(keys[from]);
        long differences = 0;
        for (int i = from; i < to; i++) {
            long hash = table.hash(keys[i]);
            differences |= hash ^ first;
            counts[(int) hash >>> shared & (counts.length - 1)]++;
        }
        starts = counts;
        return agreement(differences);
    }

    /** Parts go in the order of their bits reversed, in which those of a segment at any depth are neighbours. */
    private void placeParts() {
        int place = 0;
        for (int rank = 0; rank < starts.length; rank++) {
            int part = (int) (Integer.toUnsignedLong(Integer.reverse(rank)) >>> (Integer.SIZE - bits));
            int count = starts[part];
            starts[part] = place;
            place += count;
        }
        ends = starts.clone();
    }

    private void scatter(long[] keys, int from, int to) {
        int[] next = ends;
        boolean positioned = positions.length > 0;
        for (int i = from; i < to; i++) {
            long hash = table.hash(keys[i]);
            int at = next[(int) hash >>> shared & (next.length - 1)]++;
            hashes[at] = hash;
            if (positioned) {
                positions[at] = i;
            }
        }
    }

    private int partOf(long hash) {
        return (int) hash >>> shared & (starts.length - 1);
    }

    /** The depth down to which the hashes are grouped. */
    int depth() {
        return shared + bits;
    }

    /** The number of parts in a segment of this depth. */
    int partsAt(int depth) {
        return 1 << Math.max(0, Math.min(depth() - depth, bits));
    }

    /** The index after the last hash that shares a segment of this depth with one that is here, or its part. */
    int end(long hash, int depth) {
        return ends[partOf(hash) | (ends.length - ends.length / partsAt(depth))];
    }

    int position(int at) {
        return positions.length > 0 ? positions[at] : 0;
    }

    long bytes() {
        return (long) Long.BYTES * (hashes.length + starts.length) + (long) Integer.BYTES * positions.length;
    }

    /** Lets go of all but what {@link #nextIndex} needs. */
    void release() {
        hashes = NO_HASHES;
        positions = NO_POSITIONS;
    }

    /** The index that a hash had, for a caller that goes through all of the keys again, once and in their order. */
    int nextIndex(long hash) {
        return starts[partOf(hash)]++;
    }
}
