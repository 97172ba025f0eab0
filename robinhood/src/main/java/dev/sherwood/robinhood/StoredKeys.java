package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.bulk.SetBatches;
import dev.sherwood.robinhood.internal.core.Owners;
import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.scan.Scans;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.KeyTable;

/** The table of a {@link RobinHoodLongSet}, which is stored as an array of its keys. */
final class StoredKeys extends KeyTable implements Stored<long[]> {
    /** For serializers. */
    StoredKeys() {
        this(Sizing.of(KEYS, 0), randomSeed());
    }

    StoredKeys(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @Override
    public long[] contents() {
        return Scans.toArray(this);
    }

    @Override
    public void load(long[] keys) {
        SetBatches.add(this, keys, 0, keys.length, null);
    }

    /** The {@link Rehearsal} of this table. */
    static final class Trial {
        private static volatile boolean isDone;

        private Trial() {}

        static void run() {
            if (!isDone) {
                Rehearsal.begin();
                Rehearsal.ofSet(new StoredKeys(Rehearsal.sizing(KEYS), Rehearsal.SEED));
                Owners.recognize(RobinHoodLongSet.class, RobinHoodLongSet::table);
                isDone = true;
            }
        }
    }
}
