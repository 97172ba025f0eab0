package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.internal.table.UuidTable.UUIDS;

import dev.sherwood.robinhood.internal.bulk.WideBatches;
import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.scan.Scans;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.UuidTable;

/** The table of a {@link RobinHoodUuidSet}, which is stored as an array of the halves of its keys. */
final class StoredUuids extends UuidTable implements Stored<long[]> {
    /** For serializers. */
    StoredUuids() {
        this(Sizing.of(UUIDS, 0), randomSeed());
    }

    StoredUuids(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @Override
    public long[] contents() {
        return Scans.toPairs(this);
    }

    @Override
    public void load(long[] pairs) {
        WideBatches.add(this, pairs, 0, WideBatches.keysIn(pairs), null);
    }
}
