package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.bulk.WideBatches;
import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.scan.Scans;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.UuidTable;
import java.util.UUID;

/** The table of a {@link RobinHoodUuidSet}, which is stored as an array of the halves of its keys. */
final class StoredUuids extends UuidTable implements Stored<long[]> {
    static final int KIND = 8;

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

    /** The {@link Rehearsal} of this table. */
    static final class Trial {
        private static volatile boolean isDone;

        private Trial() {}

        static void run() {
            if (!isDone) {
                Rehearsal.begin();
                rehearse(new StoredUuids(Rehearsal.sizing(UUIDS), Rehearsal.SEED));
                isDone = true;
            }
        }
    }

    private static void rehearse(StoredUuids table) {
        RobinHoodUuidSet set = new RobinHoodUuidSet(table);
        long[] pairs = Rehearsal.keys();
        for (long key = 0; key < Rehearsal.KEYS; key++) {
            set.add(new UUID(key, key));
        }
        set.removeIf((high, low) -> high > Rehearsal.FEW);
        WideBatches.each(table, Call.PUT_IF_ABSENT, pairs, 0, Rehearsal.FEW, null, null);
        set.addAll(pairs, new boolean[Rehearsal.KEYS]);
        set.countPresent(pairs);
        set.removeAll(pairs);
        set.asSet().clear();
    }
}
