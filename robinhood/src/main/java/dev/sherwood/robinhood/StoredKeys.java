package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Bulk;
import dev.sherwood.robinhood.internal.KeyTable;
import dev.sherwood.robinhood.internal.Sizing;
import dev.sherwood.robinhood.internal.Stored;

/** The table of a {@link RobinHoodLongSet}, which is stored as an array of its keys. */
final class StoredKeys extends KeyTable implements Stored<long[]> {
    /** For serializers. */
    StoredKeys() {
        this(Sizing.of(0));
    }

    StoredKeys(Sizing sizing) {
        super(sizing);
    }

    StoredKeys(Sizing sizing, long seed) {
        super(sizing, seed);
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
