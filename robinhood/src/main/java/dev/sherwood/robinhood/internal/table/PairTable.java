package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;
import static dev.sherwood.robinhood.internal.segment.Words.get;
import static dev.sherwood.robinhood.internal.segment.Words.peek;
import static dev.sherwood.robinhood.internal.table.Probe.RETRY;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.core.InHash;
import dev.sherwood.robinhood.internal.core.Reentry;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.PagedSegment;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Text;
import java.util.OptionalLong;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The maps whose values are {@code long}s. A value lies in the word after its key's, as {@link ValueWord} describes,
 * and moves in the same K-CAS.
 *
 * <p>Two invariants join the set's. <b>Every write of a value compares its key's word</b>, so it cannot land on another
 * key, or on a frozen one. <b>While the stamp stands still, a key's word never returns to a slot that it has left</b>,
 * since every remove and every change of a flag advances it. So a value that is read between two equal reads of its
 * key's word, under one stamp, is that key's. A read is linearized there, or just before its segment was
 * replaced if that came first. A write is linearized at its K-CAS.
 *
 * <p>A {@code long} key is all in its hash. A method that serves strings too takes the {@link Text} as well, or null.
 */
public class PairTable extends Table {
    /** {@code long} keys with {@code long} values. */
    public static final Layout PAIRS = new Layout(
            2,
            Slot.FLAG,
            4,
            0,
            false,
            false,
            (entries, segment, index, word, second, third) ->
                    Shifts.insert(PairTable.PAIRS, entries, segment, index, word, second, 0),
            (entries, segment, index, word, second, third) ->
                    Shifts.delete(PairTable.PAIRS, entries, segment, index, word, second, 0));

    private static final KCasWords.Plan OVERWRITE = PairTable::overwrite;

    public PairTable(Sizing sizing, long seed) {
        super(sizing, seed);
    }

    /** It settles no marks, so that it compiles small enough to be inlined into its caller. */
    public long getOrDefault(long hash, long fallback) {
        long word = PAIRS.word(hash);
        long[] segment = hint(hash);
        long stamp = peek(segment, STAMP);
        int index = Probe.seek(PAIRS, segment, home(PAIRS, segment, word), word);
        long slot = peek(segment, index);
        if (PAIRS.order(slot) == word) {
            long stored = peek(segment, index + 1);
            if (isValueOf(segment, index, slot, stored, stamp)) {
                return ValueWord.value(slot, stored);
            }
        } else if (Probe.provesMiss(PAIRS, segment, slot, word, stamp)) {
            return fallback;
        }
        return write(Call.GET, hash, 0, fallback);
    }

    /** Whether a value that was peeked at after a live slot is that key's. */
    private static boolean isValueOf(long[] segment, int index, long slot, long stored, long stamp) {
        return !Slot.isMark(stored) && peek(segment, index) == slot && Probe.movement(segment, stamp) >= 0;
    }

    public boolean containsHash(long hash) {
        int index = Probe.find(this, PAIRS, hint(hash), hash);
        return index == RETRY ? Probe.contains(this, PAIRS, hash) : index > 0;
    }

    private long getOrDefault(long hash, byte @Nullable [] key, long range, long fallback) {
        return key == null ? getOrDefault(hash, fallback) : apply(Call.GET, hash, key, range, 0, fallback);
    }

    /**
     * Each answer is that of one linearizable read. It goes round again if the entry has changed, or the value is the
     * fallback.
     */
    public final OptionalLong find(long hash, byte @Nullable [] key, long range) {
        for (long fallback = Long.MIN_VALUE; ; fallback = ~fallback) {
            long value = getOrDefault(hash, key, range, fallback);
            if (value != fallback) {
                return OptionalLong.of(value);
            }
            if (key == null ? !containsHash(hash) : apply(Call.CONTAINS, hash, key, range, 0, 0) == 0) {
                return OptionalLong.empty();
            }
        }
    }

    /** Makes a PUT or a REMOVE, and returns the value from before. */
    public final OptionalLong getAnd(Call call, long hash, byte @Nullable [] key, long range, long value) {
        Call ifPresent = call == Call.PUT ? Call.REPLACE_IF_EXPECTED : Call.REMOVE_IF_EXPECTED;
        while (true) {
            OptionalLong old = find(hash, key, range);
            if (old.isPresent()
                    ? apply(ifPresent, hash, key, range, old.getAsLong(), value) != 0
                    : call == Call.REMOVE || apply(Call.PUT_IF_ABSENT, hash, key, range, 0, value) != 0) {
                return old;
            }
        }
    }

    public final long write(Call call, long hash, long expected, long operand) {
        return apply(call, hash, null, 0, expected, operand);
    }

    final long apply(Call call, long hash, byte @Nullable [] key, long range, long expected, long operand) {
        boolean adds = call == Call.ADD || call == Call.ADD_AND_GET;
        boolean creates = adds || call == Call.PUT || call == Call.PUT_IF_ABSENT;
        for (Object leaf = key == null ? hint(hash) : hintedLeaf(hash); ; leaf = recheck(hash)) {
            long[] segment = Segment.of(leaf);
            long stamp = get(segment, STAMP);
            long found = key == null
                    ? Probe.find(this, PAIRS, segment, hash)
                    : TextSlots.find(this, TextPairTable.TEXT_PAIRS, (PagedSegment) leaf, hash, key, range, stamp);
            int index = (int) found;
            if (index < 0) {
                if (!creates) {
                    return call.ifAbsent(operand);
                }
                if (insert(leaf, -index, hash, key, range, operand)) {
                    return call == Call.ADD_AND_GET ? operand : 1;
                }
            } else if (index != RETRY) {
                if (call == Call.PUT_IF_ABSENT || call == Call.CONTAINS) {
                    return creates ? 0 : 1;
                }
                long word = key == null ? PAIRS.word(hash) : TextSlots.wordOf(TextPairTable.TEXT_PAIRS, hash, found);
                long slot = get(segment, index);
                long stored = get(segment, index + 1);
                if (!belongTogether(segment, index, word, slot, stamp)) {
                    continue;
                }
                long old = ValueWord.value(slot, stored);
                if (call == Call.GET) {
                    return old;
                }
                if (old != expected && (call == Call.REPLACE_IF_EXPECTED || call == Call.REMOVE_IF_EXPECTED)) {
                    return 0;
                }
                long value = adds ? old + operand : operand;
                if (change(call, leaf, index, hash, range, slot, stored, value)) {
                    long done = creates ? 0 : 1;
                    return call == Call.ADD_AND_GET ? value : done;
                }
            }
        }
    }

    /** Whether a slot, and the value that has been read after it, were this word's at that moment, flag apart. */
    private static boolean belongTogether(long[] segment, int index, long word, long slot, long stamp) {
        return (Slot.thaw(slot) | Slot.FLAG) == (word | Slot.FLAG)
                && get(segment, index) == slot
                && get(segment, STAMP) == stamp;
    }

    private boolean insert(Object leaf, int index, long hash, byte @Nullable [] key, long range, long value) {
        Reentry.refuse(this, hash, InHash.KEY);
        if (key != null) {
            return TextWrites.insert(
                    this, TextPairTable.TEXT_PAIRS, (PagedSegment) leaf, index, hash, key, range, value);
        }
        long word = ValueWord.flagged(PAIRS.word(hash), value);
        return Writes.insert(this, PAIRS, (long[]) leaf, index, hash, word, ValueWord.stored(value), 0);
    }

    private boolean change(
            Call call, Object leaf, int index, long hash, long range, long slot, long stored, long value) {
        Reentry.refuse(this, hash, InHash.KEY);
        if (Slot.isFrozen(slot)) {
            rebuild(leaf, hash);
            return false;
        }
        if (call != Call.REMOVE && call != Call.REMOVE_IF_EXPECTED) {
            return KCasWords.commit(Segment.of(leaf), index, slot, stored, value, OVERWRITE);
        }
        return leaf instanceof PagedSegment paged
                ? TextWrites.delete(this, TextPairTable.TEXT_PAIRS, paged, index, hash, range, slot, stored)
                : Writes.delete(this, PAIRS, (long[]) leaf, index, hash, slot, stored, 0);
    }

    private static boolean overwrite(
            KCasWords.Entries entries, long[] segment, int index, long slot, long stored, long value) {
        entries.add(index + 1, stored, ValueWord.stored(value));
        entries.add(index, slot, ValueWord.flagged(slot, value));
        if (ValueWord.flagged(slot, value) != slot) {
            Shifts.advanceStamp(entries, segment);
        }
        return true;
    }

    /** The function runs again only if the entry has changed, whatever has happened to the slots around it. */
    @SuppressWarnings("try") // A watch has only to be closed.
    public long merge(long hash, byte @Nullable [] key, long range, long operand, LongBinaryOperator function) {
        for (long defeats = 0; ; Reentry.pause(defeats++)) {
            OptionalLong seen = find(hash, key, range);
            long result;
            try (Reentry watch = Reentry.watch(defeats, this, hash, InHash.KEY)) {
                result = seen.isEmpty() ? operand : function.applyAsLong(seen.getAsLong(), operand);
            }
            Call call = seen.isEmpty() ? Call.PUT_IF_ABSENT : Call.REPLACE_IF_EXPECTED;
            if (apply(call, hash, key, range, seen.orElse(0), result) != 0) {
                return result;
            }
            // A table of a key or two has saved the memory of its hints, but this one is busy.
            widenHints(Math.max(1, sizing().rootDepth()));
        }
    }

    /**
     * Whether this thread's writes must each go through {@link #write}, which catches a function that defeats itself.
     */
    @Override
    public boolean needsSingleWrites() {
        return Reentry.mayBeWatching();
    }

    @Override
    public boolean fetch(long[] segment, int index, long word, long hash, Payload payload) {
        long stamp = peek(segment, STAMP);
        boolean unmoved = peek(segment, index) == word;
        long stored = peek(segment, index + 1);
        if (unmoved && isValueOf(segment, index, word, stored, stamp)) {
            payload.value = ValueWord.value(word, stored);
            return true;
        }
        // As in find, but with no allocation: a removeIf on a full heap gets here after it has removed a key.
        for (long fallback = Long.MIN_VALUE; ; fallback = ~fallback) {
            payload.value = getOrDefault(hash, fallback);
            if (payload.value != fallback || !containsHash(hash)) {
                return payload.value != fallback;
            }
        }
    }
}
