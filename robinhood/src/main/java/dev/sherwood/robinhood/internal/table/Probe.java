package dev.sherwood.robinhood.internal.table;

import static dev.sherwood.robinhood.internal.segment.Segment.STAMP;
import static dev.sherwood.robinhood.internal.segment.Words.get;
import static dev.sherwood.robinhood.internal.segment.Words.peek;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Slot;

/**
 * How a table is searched. Each method takes the table's layout as a constant that the compiler can fold.
 *
 * <p>A hit is linearized at the read that finds the key. So is a miss at the home slot: a key's home never follows it.
 * Any other miss rests on this: while the stamp stands still keys move only right, so a reader going right cannot
 * overtake one. If it reaches a slot that follows its word, the key was absent at some moment on the way.
 */
public final class Probe {
    /** What a search returns when it has to be made again. It is the index of no slot, and the negation of none. */
    static final int RETRY = 0;

    private Probe() {}

    /** Passes the live slots that precede a word, and returns the index of the next. That may have changed since. */
    public static int seek(Layout layout, long[] segment, int from, long word) {
        int index = from;
        while (layout.order(peek(segment, index)) > word) {
            index += layout.step();
        }
        return index;
    }

    /** Takes a set's first two steps of a seek without a branch, which ends nine searches in ten at half load. */
    public static int skip(long[] segment, int home, long word) {
        int index = home + Slot.precedence(peek(segment, home), word);
        return index + Slot.precedence(peek(segment, index), word);
    }

    /** The same as {@link #seek}, but it settles marks and passes frozen slots too. */
    public static int seekThawed(Layout layout, long[] segment, int from, long word) {
        int index = from;
        while (layout.order(Slot.thaw(get(segment, index))) > word) {
            index += layout.step();
        }
        return index;
    }

    /**
     * Returns the index of the hash, or the negated index at which it belongs if it was absent, or RETRY. Unless it is
     * RETRY, the segment was current during the call. A retry follows another thread's success, or a settled mark.
     */
    static int find(Table table, Layout layout, long[] segment, long hash) {
        long word = layout.word(hash);
        int home = table.home(layout, segment, word);
        long stamp = peek(segment, STAMP);
        int index = seek(layout, segment, home, word);
        long slot = peek(segment, index);
        if (layout.order(slot) == word) {
            return index;
        }
        return provesMiss(layout, segment, slot, word, stamp) ? -index : findSlowly(table, layout, segment, hash);
    }

    /** Whether the slot at which a {@link #seek} ended shows a word absent, given the stamp from before the seek. */
    static boolean provesMiss(Layout layout, long[] segment, long slot, long word, long stamp) {
        return doubt(segment, layout.order(slot), word, stamp) >= 0;
    }

    /**
     * Negative unless the slot at which a seek ended is live and does not precede the word, and the stamp has stood
     * still. These are one test because each is rare. The compiler leaves out a branch that it has never seen taken,
     * and throws the caller's code away when it is; with more threads than cores, compiling that again takes most of a
     * second.
     */
    static long doubt(long[] segment, long order, long word, long stamp) {
        return order | (word - order) | movement(segment, stamp);
    }

    /** Negative unless the stamp has stood still since it was peeked at. A stamp only rises, and a mark is negative. */
    static long movement(long[] segment, long stamp) {
        long now = peek(segment, STAMP);
        return stamp | now | (stamp - now);
    }

    /** Settles marks, and reads through frozen slots: they are the truth until their segment is replaced. */
    private static int findSlowly(Table table, Layout layout, long[] segment, long hash) {
        long word = layout.word(hash);
        long stamp = get(segment, STAMP);
        int index = seekThawed(layout, segment, layout.home(segment, word), word);
        long slot = get(segment, index);
        long order = layout.order(Slot.thaw(slot));
        if (order > word || (Slot.isFrozen(slot) && table.current(hash) != segment)) {
            return RETRY;
        }
        if (order == word) {
            return index;
        }
        return get(segment, STAMP) == stamp ? -index : RETRY;
    }

    /** A whole lookup, after a first try has failed to decide. */
    static boolean contains(Table table, Layout layout, long hash) {
        while (true) {
            int index = findSlowly(table, layout, (long[]) table.recheck(hash), hash);
            if (index != RETRY) {
                return index > 0;
            }
        }
    }
}
