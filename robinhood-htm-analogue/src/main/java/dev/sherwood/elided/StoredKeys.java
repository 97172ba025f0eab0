package dev.sherwood.elided;

import dev.sherwood.robinhood.internal.Bulk;
import dev.sherwood.robinhood.internal.Sizing;
import dev.sherwood.robinhood.internal.Stored;

/** The table of an {@link ElidedLongSet}, which is stored as an array of its keys. */
final class StoredKeys extends ElidedTable implements Stored<long[]> {
    /** For serializers. */
    StoredKeys() {
        this(Sizing.of(0), ElisionOptions.defaults());
    }

    StoredKeys(Sizing sizing, ElisionOptions options) {
        super(sizing, options);
    }

    StoredKeys(Sizing sizing, long seed, ElisionOptions options, FallbackLock lock) {
        super(sizing, seed, options, lock);
    }

    @Override
    public long[] contents() {
        return keys().toArray();
    }

    @Override
    public void load(long[] keys) {
        Bulk.ADD.run(this, keys, 0, keys.length, null);
    }
}
