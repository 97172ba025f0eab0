package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.format.StreamKind;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.TextTable;

/** The table of a {@link RobinHoodStringSet}. */
final class StoredStrings extends TextTable implements StoredTexts {
    private static volatile boolean isRehearsed;

    /** For serializers. */
    StoredStrings() {
        this(Sizing.of(TEXTS, 0), randomSeed());
    }

    StoredStrings(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    @Override
    public StreamKind kind() {
        return StreamKind.STRING_SET;
    }

    /** Runs the {@link Rehearsal}, unless that is done. */
    static void rehearse() {
        if (!isRehearsed) {
            Rehearsal.begin();
            StoredStrings table = new StoredStrings(Rehearsal.sizing(TEXTS), Rehearsal.SEED);
            table.rehearseTexts();
            RobinHoodStringSet set = new RobinHoodStringSet(table);
            set.asSet().removeIf("0"::equals);
            set.clear();
            isRehearsed = true;
        }
    }
}
