package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.bulk.Gatherer;
import dev.sherwood.robinhood.internal.core.Owners;
import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.scan.Scans;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.PairTable;

/** The table of a {@link RobinHoodLongLongMap}, which is stored as an array of each key followed by its value. */
final class StoredPairs extends PairTable implements Stored<long[]> {
    static final int KIND = 2;

    /** For serializers. */
    StoredPairs() {
        this(Sizing.of(PAIRS, 0), randomSeed());
    }

    StoredPairs(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @Override
    public long[] contents() {
        return Scans.toPairs(this);
    }

    @Override
    public void load(long[] pairs) {
        if (pairs.length % 2 != 0) {
            throw new IllegalArgumentException("the stored map is altered: its last key has no value");
        }
        Gatherer.load(this, pairs.length / 2, entries -> {
            for (int index = 0; index < pairs.length; index += 2) {
                entries.add(pairs[index], pairs[index + 1]);
            }
        });
    }

    /** The {@link Rehearsal} of this table. */
    static final class Trial {
        private static volatile boolean isDone;

        private Trial() {}

        static void run() {
            if (!isDone) {
                Rehearsal.begin();
                rehearse(new RobinHoodLongLongMap(new StoredPairs(Rehearsal.sizing(PAIRS), Rehearsal.SEED)));
                Owners.recognize(RobinHoodLongLongMap.class, RobinHoodLongLongMap::table);
                isDone = true;
            }
        }
    }

    private static void rehearse(RobinHoodLongLongMap map) {
        for (long key = 0; key < Rehearsal.KEYS; key++) {
            map.put(key, key);
        }
        long[] one = {1};
        map.compareAndSetAll(one, map.snapshot(one, 0), one);
        map.putAll(one, one);
        map.incrementAll(one);
        map.getAndPut(1, Long.MIN_VALUE);
        map.merge(1, 1, Long::sum);
        map.removeAll(one);
        map.removeIf((key, value) -> key > Rehearsal.FEW);
        map.incrementAll(Rehearsal.keys());
        map.clear();
    }
}
