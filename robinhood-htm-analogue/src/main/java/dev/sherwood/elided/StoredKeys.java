package dev.sherwood.elided;

import dev.sherwood.robinhood.internal.bulk.SetBatches;
import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.scan.Scans;
import dev.sherwood.robinhood.internal.segment.Sizing;

/** The table of an {@link ElidedLongSet}, which is stored as an array of its keys. */
final class StoredKeys extends ElidedTable implements Stored<long[]> {
    /** For serializers. */
    StoredKeys() {
        this(Sizing.of(ElidedTable.LAYOUT, 0), ElisionOptions.defaults());
    }

    StoredKeys(Sizing sizing, ElisionOptions options) {
        super(sizing, options);
    }

    StoredKeys(Sizing sizing, long seed, ElisionOptions options, FallbackLock lock) {
        super(sizing, seed, options, lock);
    }

    @Override
    public long[] contents() {
        return Scans.toArray(this);
    }

    @Override
    public void load(long[] keys) {
        SetBatches.add(this, keys, 0, keys.length, null);
    }
}
