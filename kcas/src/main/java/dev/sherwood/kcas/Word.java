package dev.sherwood.kcas;

import dev.sherwood.kcas.internal.Token;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Every access to a shared word. A word is an element of a container, which is a {@code long[]} or an
 * {@code Object[]}; methods take a value of both kinds, and use the one that fits. All accesses are volatile,
 * because the protocol's argument needs one total order of them.
 */
final class Word {
    /** Element zero of a container holds its place in the global order, so its words start here. */
    static final int FIRST = 1;

    /** What a comparison found, when it did not find a mark. */
    static final long MATCHES = 0;

    static final long DIFFERS = 1;

    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);
    private static final VarHandle REFERENCES = MethodHandles.arrayElementVarHandle(Object[].class);
    private static final AtomicLong RANKS = new AtomicLong();

    /** A token that has its word's two values, for an operation that has put no entries in its descriptor. */
    static final class Swap extends Token {
        final @Nullable Object expected;
        final @Nullable Object updated;

        Swap(long mark, @Nullable Object expected, @Nullable Object updated) {
            super(mark);
            this.expected = expected;
            this.updated = updated;
        }

        /** Puts itself in a word, and returns as {@link #compare} does. */
        long enter(@Nullable Object[] words, int index) {
            return classify((Object) REFERENCES.compareAndExchange(words, index, expected, (Object) this), expected);
        }

        void leave(@Nullable Object[] words, int index, boolean won) {
            REFERENCES.compareAndSet(words, index, (Object) this, won ? updated : expected);
        }
    }

    private Word() {}

    static long load(long[] words, int index) {
        return (long) LONGS.getVolatile(words, index);
    }

    static @Nullable Object load(@Nullable Object[] words, int index) {
        return (Object) REFERENCES.getVolatile(words, index);
    }

    /** Returns {@link #MATCHES}, {@link #DIFFERS} or the mark in the word. */
    static long compare(Object container, int index, long expected, @Nullable Object expectedReference) {
        return container instanceof long[] words
                ? classify(load(words, index), expected)
                : classify(load((Object[]) container, index), expectedReference);
    }

    /** Compares as {@link #compare} does, and replaces a value that matches in the same step. */
    static long exchange(
            Object container,
            int index,
            long expected,
            @Nullable Object expectedReference,
            long updated,
            @Nullable Object updatedReference) {
        if (container instanceof long[] words) {
            return exchange(words, index, expected, updated);
        }
        Object found = REFERENCES.compareAndExchange((Object[]) container, index, expectedReference, updatedReference);
        return classify(found, expectedReference);
    }

    static long exchange(long[] words, int index, long expected, long updated) {
        return classify((long) LONGS.compareAndExchange(words, index, expected, updated), expected);
    }

    static void unmark(long[] words, int index, long mark, long value) {
        LONGS.compareAndSet(words, index, mark, value);
    }

    /** Replaces the given mark, if the word still holds it. */
    static void unmark(Object container, int index, long mark, long value, @Nullable Object reference) {
        if (container instanceof long[] words) {
            unmark(words, index, mark, value);
            return;
        }
        Object[] words = (Object[]) container;
        if (load(words, index) instanceof Token token && token.mark == mark) {
            REFERENCES.compareAndSet(words, index, (Object) token, reference);
        }
    }

    /** Gives a mark's owner a moment to remove it, which is far cheaper for both sides than interfering. */
    static boolean outwait(Object container, int index, long mark) {
        for (int spins = Pool.patience(); spins > 0; spins--) {
            Thread.onSpinWait();
            if (compare(container, index, 0, null) != mark) {
                return true;
            }
        }
        return false;
    }

    /** The container's unique place in the global order. It is given out on first use, which most never reach. */
    static long rank(Object container) {
        if (container instanceof long[] words) {
            if (load(words, 0) == 0) {
                LONGS.compareAndSet(words, 0, 0L, RANKS.incrementAndGet());
            }
            return load(words, 0);
        }
        Object[] words = (Object[]) container;
        while (true) {
            if (load(words, 0) instanceof Long rank) {
                return rank;
            }
            REFERENCES.compareAndSet(words, 0, (Object) null, (Object) RANKS.incrementAndGet());
        }
    }

    private static long classify(long found, long expected) {
        if (found == expected) {
            return MATCHES;
        }
        return Mark.isMark(found) ? found : DIFFERS;
    }

    private static long classify(@Nullable Object found, @Nullable Object expected) {
        if (found == expected) {
            return MATCHES;
        }
        return found instanceof Token token ? token.mark : DIFFERS;
    }
}
