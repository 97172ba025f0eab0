package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** Adds keys to a set, and records which were absent. A key's extra is the position at which it comes first. */
abstract class SetLoad extends Load {
    final boolean @Nullable [] results;
    /** The index of the result for position zero. */
    final int offset;

    SetLoad(Table table, boolean @Nullable [] results, int offset, int givenBytes) {
        super(table, results != null || table.layout().isWide(), givenBytes);
        this.results = results;
        this.offset = offset;
    }

    abstract boolean add(long hash, int position);

    @Override
    final boolean write(long hash, int position) {
        return SetBatches.record(add(hash, position), results, offset + position) != 0;
    }

    @Override
    final long extra(int position) {
        return position;
    }

    @Override
    final long combine(long earlier, long later) {
        return earlier;
    }

    @Override
    final void record(Partition partition, int from, int to, Run run) {
        if (results != null) {
            for (int at = from; at < to; at++) {
                results[offset + partition.positions[at]] = false;
            }
            for (int at = 0; at < run.size; at++) {
                if (run.extras[at] != Run.PRESENT) {
                    results[offset + (int) run.extras[at]] = true;
                }
            }
        }
    }
}
