package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Words.get;

import dev.sherwood.kcas.KCasWords;
import dev.sherwood.robinhood.internal.core.Claims;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.PagedSegment;
import dev.sherwood.robinhood.internal.segment.Words;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * Adds and removes strings. Invariant: <b>an add goes after all of its {@linkplain TextSlots ties}, and its K-CAS
 * expects the very words whose keys it has compared with its own.</b> A remove expects the word that it compared.
 */
final class TextWrites {
    // They are not final, so that the compiler cannot inline through them. Otherwise each branch that a write first
    // takes late would throw away the compiled lookups too, for a tenth of a second.
    private static MethodHandle inserter = handleOf("insertNow", byte[].class);
    private static MethodHandle deleter = handleOf("deleteNow", long.class);

    private TextWrites() {}

    /** The two methods differ in the type of one parameter. */
    private static MethodHandle handleOf(String name, Class<?> sixth) {
        MethodType type = MethodType.methodType(boolean.class, Table.class, Layout.class, PagedSegment.class)
                .appendParameterTypes(int.class, long.class, sixth, long.class, long.class);
        try {
            return MethodHandles.lookup().findStatic(TextWrites.class, name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name, e);
        }
    }

    /** Tries once to put a key, with any value that it has, where a search missed it. */
    static boolean insert(
            Table table, Layout layout, PagedSegment leaf, int index, long hash, byte[] key, long range, long value) {
        try {
            return (boolean) inserter.invokeExact(table, layout, leaf, index, hash, key, range, value);
        } catch (Throwable e) {
            throw Claims.<RuntimeException>unchanged(e);
        }
    }

    static boolean insertNow(
            Table table, Layout layout, PagedSegment leaf, int index, long hash, byte[] key, long range, long value) {
        long address = leaf.append(key, range);
        PagedSegment.Opening opening = address == PagedSegment.NOWHERE ? leaf.open(key, range) : null;
        if (address == PagedSegment.NOWHERE && opening == null) {
            table.rebuild(leaf, hash);
            return false;
        }
        long word = ValueWord.flagged(
                TextSlots.wordOf(layout, hash, 0) | (opening == null ? address : opening.address()), value);
        // The layout's own plan declines if the word has a tie.
        boolean isPlain =
                opening == null && layout.order(Words.peek(leaf.slots, index - layout.step())) != layout.order(word);
        KCasWords.Plan plan = isPlain ? layout.insertion() : new Arrival(layout, leaf, key, range, opening);
        boolean added = Writes.insert(table, layout, plan, leaf.slots, index, hash, word, ValueWord.stored(value), 0);
        if (opening != null && added) {
            opening.complete();
        } else if (opening == null && !added) {
            leaf.bury(range);
        }
        return added;
    }

    /** The K-CAS of an add that has ties, or opens a page. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Arrival(
            Layout layout, PagedSegment leaf, byte[] key, long range, PagedSegment.@Nullable Opening opening)
            implements KCasWords.Plan {
        @Override
        public boolean fill(KCasWords.Entries entries, long[] segment, int index, long word, long value, long unused) {
            int first = index;
            for (int home = layout.home(segment, word); first > home; first -= layout.step()) {
                long tie = get(segment, first - layout.step());
                if (layout.order(tie) != layout.order(word)) {
                    break;
                }
                if (leaf.names(tie, key, range)) {
                    return false;
                }
                entries.add(first - layout.step(), tie, tie);
            }
            if (opening != null) {
                opening.addTo(entries);
            }
            return Shifts.insertAfter(layout, entries, segment, first, index, word, value, 0);
        }
    }

    /** Tries once to remove a key that has these words. It gives the pages back once most of their bytes are dead. */
    static boolean delete(
            Table table, Layout layout, PagedSegment leaf, int index, long hash, long range, long word, long second) {
        try {
            return (boolean) deleter.invokeExact(table, layout, leaf, index, hash, range, word, second);
        } catch (Throwable e) {
            throw Claims.<RuntimeException>unchanged(e);
        }
    }

    static boolean deleteNow(
            Table table, Layout layout, PagedSegment leaf, int index, long hash, long range, long word, long second) {
        boolean removed = Writes.delete(table, layout, leaf.slots, index, hash, word, second, 0);
        if (removed && leaf.bury(range)) {
            leaf.forgive();
            table.tryRebuild(leaf, hash);
        }
        return removed;
    }
}
