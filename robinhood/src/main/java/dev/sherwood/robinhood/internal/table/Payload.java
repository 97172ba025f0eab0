package dev.sherwood.robinhood.internal.table;

import dev.sherwood.robinhood.internal.segment.PagedSegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a key had with it at one moment of a scan. */
public final class Payload {
    /** The rest of the key: the low half of a wide one, or the word that names a string. */
    public long low;

    /** A value or a deadline. It means nothing in a set whose keys stay. */
    public long value;

    /** Where a string is. */
    public @Nullable PagedSegment pages;

    /** Those two numbers for each key that has the same order, and is still to come. */
    private long @Nullable [] ties;

    private int tiesEnd;

    public void clearTies(@Nullable PagedSegment theirPages) {
        tiesEnd = 0;
        pages = theirPages;
    }

    /** A right shift can show a key twice, and so can a string that comes back with a new address. It is kept once. */
    void addTie(long itsLow, long itsValue) {
        long[] all = ties == null ? new long[2] : ties;
        for (int at = 0; at < tiesEnd; at += 2) {
            if (pages == null ? all[at] == itsLow : pages.names(all[at], pages.pageOf(itsLow), pages.rangeOf(itsLow))) {
                return;
            }
        }
        all = tiesEnd < all.length ? all : Arrays.copyOf(all, 2 * tiesEnd);
        all[tiesEnd++] = itsLow;
        all[tiesEnd++] = itsValue;
        ties = all;
    }

    /** Moves to the next key that has the same word, and returns whether there is one. */
    public boolean nextTie() {
        if (tiesEnd == 0 || ties == null) {
            return false;
        }
        value = ties[--tiesEnd];
        low = ties[--tiesEnd];
        return true;
    }
}
