package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Layout.OBJECT_ENTRIES;
import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Shelf;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;
import org.jspecify.annotations.Nullable;

/**
 * The steps that a write to a map of objects is made of. Each tries once, and is linearized at its CAS or K-CAS. Those
 * that change an entry are given the stamp under which its word, key and value were read, and fail if that has moved.
 */
final class EntryWrites {
    private EntryWrites() {}

    /** Puts a key where a search missed it. */
    static boolean add(Table table, @Nullable Object[] shelf, int index, long hash, Object key, Object value) {
        int entry = claim(table, shelf, hash, key, value);
        if (entry == Shelf.SPENT) {
            return false;
        }
        boolean done;
        try {
            done = Writes.insert(table, OBJECT_ENTRIES, Shelf.segment(shelf), index, hash, naming(hash, entry), 0, 0);
        } catch (OutOfMemoryError | IllegalStateException e) {
            // These come only before the change. After a stack overflow a word may name the entry, so it stays.
            Shelf.release(table.layout(), shelf, entry);
            throw e;
        }
        if (!done) {
            Shelf.release(table.layout(), shelf, entry);
        }
        return done;
    }

    /** Takes an entry, or else replaces the segment and returns {@link Shelf#SPENT}. */
    static int claim(Table table, @Nullable Object[] shelf, long hash, Object key, Object value) {
        long[] segment = Shelf.segment(shelf);
        int home = OBJECT_ENTRIES.home(segment, OBJECT_ENTRIES.word(hash));
        int entry = Shelf.claim(table.layout(), shelf, home, hash, key, value);
        if (entry == Shelf.SPENT) {
            advanceStamp(segment, Segment.SPENT_STAMP);
            table.rebuild(segment, hash);
        }
        return entry;
    }

    /** The word for a hash that names an entry, with no flag. */
    static long naming(long hash, int entry) {
        return Slot.withEntry(OBJECT_ENTRIES.word(hash), entry) & ~Slot.FLAG;
    }

    /** Changes the value that a site was read with, or with null removes it. */
    static boolean change(Site site, @Nullable Object value) {
        return value == null ? removeIfSame(site) : overwrite(site, value);
    }

    /**
     * Changes a value in place. While the stamp stands, its entry is neither released nor copied, wherever its word
     * moves.
     */
    static boolean overwrite(Site site, Object value) {
        if (value == site.value()) {
            // It is linearized at the read. This only lets readers of the word see what the thread did before.
            return Words.compareAndSet(site.segment(), site.index(), site.slot(), site.slot());
        }
        return KCasWords.compareAndSetIf(
                site.shelf(), site.valueIndex(), site.value(), value, site.segment(), STAMP, site.stamp());
    }

    /**
     * Removes a key whatever its value, and returns the last that it had, or null on failure. No overwrite succeeds
     * once the stamp has advanced, so the value can be read afterwards, and the K-CAS names no reference and needs no
     * memory.
     */
    static @Nullable Object remove(Table table, @Nullable Object[] shelf, int index, long hash, long slot, long stamp) {
        if (!Writes.delete(table, OBJECT_ENTRIES, Shelf.segment(shelf), index, hash, slot, stamp, 0)) {
            return null;
        }
        Object last = lastValue(table, shelf, slot);
        Shelf.release(table.layout(), shelf, Slot.entry(slot));
        return last;
    }

    private static @Nullable Object lastValue(Table table, @Nullable Object[] shelf, long slot) {
        while (true) {
            try {
                return Shelf.value(table.layout(), shelf, slot);
            } catch (OutOfMemoryError | IllegalStateException e) {
                // Helping a rival can take memory or a descriptor. The removal has happened, and must not end in an
                // error.
                Thread.onSpinWait();
            }
        }
    }

    /** Removes a word if its entry still has the value that was read. */
    static boolean removeIfSame(Site site) {
        KCasWords.Plan plan = (entries, segment, index, slot, stamp, unused) -> {
            site.compareValue(entries);
            return Shifts.deletion(OBJECT_ENTRIES).fill(entries, segment, index, slot, stamp, 0);
        };
        boolean done = KCasWords.commit(site.segment(), site.index(), site.slot(), site.stamp(), 0, plan);
        if (done) {
            site.release(Slot.entry(site.slot()));
        }
        return Writes.afterDeletion(site.table(), site.segment(), site.index(), site.hash(), done);
    }

    /** Advances the stamp by one, and at least to a floor, unless the segment is one that all tables share. */
    static void advanceStamp(long[] segment, long floor) {
        boolean done = Segment.isUnused(segment);
        while (!done) {
            long stamp = Words.get(segment, STAMP);
            done = Words.compareAndSet(segment, STAMP, stamp, Math.max(stamp + 1, floor));
        }
    }
}
