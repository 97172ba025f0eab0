package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Words.get;
import static dev.sherwood.robinhood.internal.table.PairTable.PAIRS;

import dev.sherwood.kcas.KCas;
import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.core.InHash;
import dev.sherwood.robinhood.internal.core.Reentry;
import dev.sherwood.robinhood.internal.segment.Hash;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Slot;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One try at an operation on several keys of a {@link PairTable}: a single K-CAS, which is its linearization point.
 *
 * <p>For a key that is present it names the key's word and the value's. For one that is absent it names the slots on
 * either side of its place. It goes ahead only if the slot at each key's place is not frozen, so at the K-CAS each is
 * in a current segment, and nothing that it read on the way needs any other validation.
 */
public final class MultiKey {
    /** A key takes up to three words: its own, its value's and a stamp. */
    public static final int MAX_KEYS = KCas.MAX_WORDS / 4;

    /** Its methods are written out, as those that the compiler makes for a record are slow to link. */
    @SuppressWarnings("ArrayRecordComponent") // A segment is meant to compare by identity.
    private record Place(long[] segment, int index) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Place place && place.segment == segment && place.index == index;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(segment) + index;
        }
    }

    private record Change(long expected, long updated) {}

    private final PairTable table;
    private final Map<Place, Change> changes = new LinkedHashMap<>();

    // What the last search found.
    private long[] segment = Segment.UNUSED;
    private int index;
    private long slot;

    private MultiKey(PairTable table) {
        this.table = table;
    }

    public static long[] snapshot(PairTable table, long[] keys, long ifAbsent) {
        long[] hashes = hashes(table, keys);
        long[] values = new long[hashes.length];
        while (!new MultiKey(table).trySnapshot(hashes, values, ifAbsent)) {
            Thread.onSpinWait();
        }
        return values;
    }

    public static boolean compareAndSet(PairTable table, long[] keys, long[] expected, long[] updated) {
        if (expected.length != keys.length || updated.length != keys.length) {
            throw new IllegalArgumentException("there are " + keys.length + " keys, but " + expected.length
                    + " expected and " + updated.length + " updated values");
        }
        long[] hashes = hashes(table, keys);
        refuseRepeats(table, hashes);
        while (true) {
            MultiKey attempt = new MultiKey(table);
            int named = 0;
            while (named < hashes.length && attempt.nameWrite(hashes[named], expected[named], updated[named])) {
                named++;
            }
            if (named < hashes.length) {
                // That look at the entry may have been torn. A failure is linearized at this one.
                if (!table.find(hashes[named], null, 0).equals(OptionalLong.of(expected[named]))) {
                    return false;
                }
            } else if (attempt.commit()) {
                return true;
            }
        }
    }

    private static long[] hashes(PairTable table, long[] keys) {
        if (keys.length > MAX_KEYS) {
            throw new IllegalArgumentException(
                    "an atomic call takes at most " + MAX_KEYS + " keys, not " + keys.length);
        }
        long[] hashes = new long[keys.length];
        for (int i = 0; i < hashes.length; i++) {
            hashes[i] = table.hash(keys[i]);
        }
        return hashes;
    }

    private static void refuseRepeats(PairTable table, long[] hashes) {
        long[] sorted = hashes.clone();
        Arrays.sort(sorted);
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] == sorted[i - 1]) {
                throw new IllegalArgumentException("key " + Hash.key(sorted[i], table.inverse()) + " is named twice");
            }
        }
    }

    private boolean trySnapshot(long[] hashes, long[] values, long ifAbsent) {
        for (int i = 0; i < hashes.length; i++) {
            boolean present = search(hashes[i]);
            long stored = get(segment, index + 1);
            values[i] = present ? ValueWord.value(slot, stored) : ifAbsent;
            if (!name(index, slot, slot) || !(present ? name(index + 1, stored, stored) : nameGap(hashes[i]))) {
                return false;
            }
        }
        return commit();
    }

    /** Names the slot before a missing key's place, unless that is its home. */
    private boolean nameGap(long hash) {
        long word = PAIRS.word(hash);
        if (index == PAIRS.home(segment, word)) {
            return true;
        }
        long before = get(segment, index - PAIRS.step());
        if (Slot.isFrozen(before)) {
            table.rebuild(segment, hash);
            return false;
        }
        return PAIRS.order(before) > word && name(index - PAIRS.step(), before, before);
    }

    private boolean nameWrite(long hash, long expected, long updated) {
        if (!search(hash) || ValueWord.value(slot, get(segment, index + 1)) != expected) {
            return false;
        }
        Reentry.refuse(table, hash, InHash.KEY);
        long flagged = ValueWord.flagged(slot, updated);
        if (flagged != slot) {
            long stamp = get(segment, Segment.STAMP);
            changes.putIfAbsent(new Place(segment, Segment.STAMP), new Change(stamp, stamp + 1));
        }
        // Those two reads may be of different moments, and then the flag need not be the expected value's.
        return ValueWord.flagged(slot, expected) == slot
                && name(index, slot, flagged)
                && name(index + 1, ValueWord.stored(expected), ValueWord.stored(updated));
    }

    /** Finds a slot that is not frozen and either holds the hash or follows it. Returns whether it holds it. */
    private boolean search(long hash) {
        for (segment = table.hint(hash); ; segment = (long[]) table.recheck(hash)) {
            index = Math.abs(Probe.find(table, PAIRS, segment, hash));
            if (index != Probe.RETRY) {
                slot = get(segment, index);
                if (Slot.isFrozen(slot)) {
                    table.rebuild(segment, hash);
                } else if (PAIRS.order(slot) <= PAIRS.word(hash)) {
                    return PAIRS.order(slot) == PAIRS.word(hash);
                }
            }
        }
    }

    /** Returns false if the word has been named with other values, which shows that it changed in between. */
    private boolean name(int at, long expected, long updated) {
        Change earlier = changes.putIfAbsent(new Place(segment, at), new Change(expected, updated));
        return earlier == null || (earlier.expected == expected && earlier.updated == updated);
    }

    private boolean commit() {
        return KCasWords.commit(segment, 0, 0, 0, 0, (entries, words, unused, a, b, c) -> {
            changes.forEach(
                    (place, change) -> entries.add(place.segment, place.index, change.expected, change.updated));
            return true;
        });
    }
}
