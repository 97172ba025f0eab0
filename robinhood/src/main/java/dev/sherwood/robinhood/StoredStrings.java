package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.TextTable;

/** The table of a {@link RobinHoodStringSet}. */
final class StoredStrings extends TextTable implements StoredTexts {
    static final int KIND = 11;

    /** For serializers. */
    StoredStrings() {
        this(Sizing.of(TEXTS, 0), randomSeed());
    }

    StoredStrings(Sizing sizing, long seed) {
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
                StoredStrings table = new StoredStrings(Rehearsal.sizing(TEXTS), Rehearsal.SEED);
                table.rehearseTexts();
                RobinHoodStringSet set = new RobinHoodStringSet(table);
                set.asSet().removeIf("0"::equals);
                set.clear();
                isDone = true;
            }
        }
    }
}
