package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.TextPairTable;

/** The table of a {@link RobinHoodStringLongMap}. */
final class StoredStringPairs extends TextPairTable implements StoredTexts {
    static final int KIND = 12;

    /** For serializers. */
    StoredStringPairs() {
        this(Sizing.of(TEXT_PAIRS, 0), randomSeed());
    }

    StoredStringPairs(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @Override
    public int kind() {
        return KIND;
    }

    /** The {@link Rehearsal} of this table. */
    static final class Trial {
        private static volatile boolean isDone;

        private Trial() {}

        static void run() {
            if (!isDone) {
                Rehearsal.begin();
                StoredStringPairs table = new StoredStringPairs(Rehearsal.sizing(TEXT_PAIRS), Rehearsal.SEED);
                table.rehearseTexts();
                RobinHoodStringLongMap map = new RobinHoodStringLongMap(table);
                map.getAndPut("0", Long.MIN_VALUE);
                map.asMap().put("0", map.merge("0", 1, Long::sum));
                map.getAndRemove("0");
                map.clear();
                isDone = true;
            }
        }
    }
}
