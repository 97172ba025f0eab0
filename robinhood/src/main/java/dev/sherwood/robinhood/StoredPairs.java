package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.internal.table.PairTable.PAIRS;

import dev.sherwood.robinhood.internal.bulk.Gatherer;
import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.scan.Cursor;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.PairTable;
import java.util.stream.LongStream;

/** The table of a {@link RobinHoodLongLongMap}, which is stored as an array of each key followed by its value. */
final class StoredPairs extends PairTable implements Stored<long[]> {
    /** For serializers. */
    StoredPairs() {
        this(Sizing.of(PAIRS, 0), randomSeed());
    }

    StoredPairs(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @Override
    public long[] contents() {
        LongStream.Builder pairs = LongStream.builder();
        for (Cursor entry = new Cursor(this); entry.advance(); ) {
            pairs.add(entry.longKey()).add(entry.longValue());
        }
        return pairs.build().toArray();
    }

    @Override
    public void load(long[] pairs) {
        if (pairs.length % 2 != 0) {
            throw new IllegalArgumentException("the stored map is altered: its last key has no value");
        }
        Gatherer.putAll(this, pairs.length / 2, entries -> {
            for (int index = 0; index < pairs.length; index += 2) {
                entries.add(pairs[index], pairs[index + 1]);
            }
        });
    }
}
