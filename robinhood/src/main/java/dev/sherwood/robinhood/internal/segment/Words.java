package dev.sherwood.robinhood.internal.segment;

import dev.sherwood.kcas.KCasWords;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The ordered and atomic accesses to a shared {@code long[]}, but for K-CAS's own. A load or a CAS of one word here is
 * the very access that K-CAS would make, less its checks of the arguments.
 */
public final class Words {
    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

    private Words() {}

    /** One volatile load, which may find a K-CAS mark. */
    public static long peek(long[] words, int index) {
        return (long) WORDS.getVolatile(words, index);
    }

    /** The word's value, once any K-CAS on it has been settled. */
    public static long get(long[] words, int index) {
        long word = peek(words, index);
        return Slot.isMark(word) ? KCasWords.get(words, index) : word;
    }

    /** It also fails on a mark, which the caller settles when it reads the word again. */
    public static boolean compareAndSet(long[] words, int index, long expected, long updated) {
        return WORDS.compareAndSet(words, index, expected, updated);
    }

    // The rest are for words that no K-CAS names.

    public static long getAndAdd(long[] words, int index, long delta) {
        return (long) WORDS.getAndAdd(words, index, delta);
    }

    public static void set(long[] words, int index, long value) {
        WORDS.setVolatile(words, index, value);
    }

    public static void setRelease(long[] words, int index, long value) {
        WORDS.setRelease(words, index, value);
    }

    /** It orders nothing, but cannot tear. */
    public static void setOpaque(long[] words, int index, long value) {
        WORDS.setOpaque(words, index, value);
    }
}
