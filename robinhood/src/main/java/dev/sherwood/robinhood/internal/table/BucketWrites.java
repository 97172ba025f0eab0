package dev.sherwood.robinhood.internal.table;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.segment.InHash;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Shelf;
import dev.sherwood.robinhood.internal.segment.Slot;

/**
 * The writes of a key that shares its word with others. Such a word is {@linkplain Slot#FLAG flagged}, and its entry's
 * value is a {@link Bucket}, which each write replaces as an overwrite does any value.
 */
final class BucketWrites {
    private BucketWrites() {}

    /** What a bucket calls a key. It tells one {@code long} key from another by its hash. */
    static Object nameOf(long hash, Object key) {
        return key == InHash.KEY ? (Object) hash : key;
    }

    /** Tries once to give a site's keys a new bucket, which has one key more, or fewer, or as many. */
    static boolean replace(Site site, Bucket next, int gained) {
        if (next.isEmpty()) {
            return EntryWrites.removeIfSame(site);
        }
        Table table = site.table();
        if (gained > 0) {
            table.arrive();
        }
        boolean done;
        try {
            done = Slot.isFlagged(site.slot()) ? EntryWrites.overwrite(site, next) : flag(site, next);
        } catch (OutOfMemoryError | RuntimeException e) {
            // These come only before the change. After a stack overflow the key may be there, so it stays counted.
            if (gained > 0) {
                table.depart();
            }
            throw e;
        }
        if (done ? gained < 0 : gained > 0) {
            table.depart();
        }
        return done;
    }

    /** A word's first bucket takes a new entry, as the old one would keep its key from the collector. */
    private static boolean flag(Site site, Bucket bucket) {
        int entry = EntryWrites.claim(site.table(), site.shelf(), site.hash(), Bucket.EMPTY, bucket);
        if (entry == Shelf.SPENT) {
            return false;
        }
        long flagged = EntryWrites.naming(site.hash(), entry) | Slot.FLAG;
        boolean done;
        try {
            done = KCasWords.commit(
                    site.segment(),
                    site.index(),
                    site.slot(),
                    flagged,
                    site.stamp(),
                    (entries, segment, index, slot, word, stamp) -> {
                        entries.add(index, slot, word);
                        entries.add(Segment.STAMP, stamp, stamp + 1);
                        site.compareValue(entries);
                        return true;
                    });
        } catch (OutOfMemoryError | IllegalStateException e) {
            site.release(entry);
            throw e;
        }
        site.release(done ? Slot.entry(site.slot()) : entry);
        return done;
    }
}
