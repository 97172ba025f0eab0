package dev.sherwood.kcas;

import dev.sherwood.kcas.internal.Token;
import org.jspecify.annotations.Nullable;

/** Operations on one word. Each settles any mark that it meets, and is linearized at the access that finds none. */
final class SingleWord {
    private SingleWord() {}

    static long get(long[] words, int index) {
        long word = Word.load(words, index);
        return Mark.isMark(word) ? getMarked(words, index, word) : word;
    }

    private static long getMarked(long[] words, int index, long mark) {
        long word = mark;
        do {
            Helping.settle(words, index, word);
            word = Word.load(words, index);
        } while (Mark.isMark(word));
        return word;
    }

    // The container's typed wrapper lets in nothing but a V.
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
    static <V extends @Nullable Object> V get(@Nullable Object[] words, int index) {
        while (true) {
            Object word = Word.load(words, index);
            if (!(word instanceof Token token)) {
                return (V) word;
            }
            Helping.settle(words, index, token.mark);
        }
    }

    static boolean compareAndSet(long[] words, int index, long expected, long updated) {
        return compareAndSet(words, index, Mark.checkValue(expected), null, Mark.checkValue(updated), null);
    }

    static boolean compareAndSet(
            @Nullable Object[] words, int index, @Nullable Object expected, @Nullable Object updated) {
        return compareAndSet(words, index, 0, expected, 0, updated);
    }

    private static boolean compareAndSet(
            Object container,
            int index,
            long expected,
            @Nullable Object expectedReference,
            long updated,
            @Nullable Object updatedReference) {
        while (true) {
            long found = Word.exchange(container, index, expected, expectedReference, updated, updatedReference);
            if (!Mark.isMark(found)) {
                return found == Word.MATCHES;
            }
            Helping.settle(container, index, found);
        }
    }

    // A plain store could overwrite a mark, and with it part of an operation, so even "set" is a CAS.

    static long getAndSet(long[] words, int index, long value) {
        while (true) {
            long old = get(words, index);
            if (compareAndSet(words, index, old, value)) {
                return old;
            }
        }
    }

    static <V extends @Nullable Object> V getAndSet(@Nullable Object[] words, int index, @Nullable V value) {
        while (true) {
            V old = get(words, index);
            if (compareAndSet(words, index, old, value)) {
                return old;
            }
        }
    }

    static long getAndAdd(long[] words, int index, long delta) {
        while (true) {
            long old = get(words, index);
            long sum = old + delta;
            if (Mark.isMark(sum) || (sum < old) != (delta < 0)) {
                throw new IllegalArgumentException(old + " + " + delta + " is outside the range of legal values");
            }
            if (compareAndSet(words, index, old, sum)) {
                return old;
            }
        }
    }
}
