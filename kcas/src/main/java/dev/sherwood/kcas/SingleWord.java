package dev.sherwood.kcas;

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

    static boolean compareAndSet(long[] words, int index, long expected, long updated) {
        return compareAndSet(words, index, Mark.checkValue(expected), null, Mark.checkValue(updated), null);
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
}
