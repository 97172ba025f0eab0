package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.Table;

/**
 * What one bulk call writes, if it may take different keys in any order. A <em>position</em> is an index of the
 * caller's arrays. A key's <em>extra</em> is all that a merge needs to know of its writes besides the key.
 */
abstract class Load {
    final Table table;

    /** Whether a position means anything. If not, any may be passed. */
    final boolean needsPositions;

    /** The bytes that the caller has given for each key. */
    final int givenBytes;

    Load(Table table, boolean needsPositions, int givenBytes) {
        this.table = table;
        this.needsPositions = needsPositions;
        this.givenBytes = givenBytes;
    }

    abstract boolean holds(long hash, int position);

    /** Makes one write by itself, and returns whether its key was absent. */
    abstract boolean write(long hash, int position);

    /** The extra of one write. */
    abstract long extra(int position);

    /** The extra of two writes of a key. In a table of pairs, an extra is also the value that they leave. */
    abstract long combine(long earlier, long later);

    /** The low half of a wide key. */
    long low(int position) {
        return 0;
    }

    /** Notes the results of the writes in a range of a partition, which a merge has published. It needs no memory. */
    void record(Partition partition, int from, int to, Run run) {}
}
