package dev.sherwood.kcas;

import org.jspecify.annotations.Nullable;

/**
 * K-CAS on bare {@code long[]} arrays, for structures that cannot afford an object between themselves and their
 * words. An operation may also name elements of bare {@code Object[]} arrays, which compare by identity.
 *
 * <p>Any new array will do, under two rules. Element zero belongs to this class: it starts as zero or null and is never
 * written or copied by the caller, so words are numbered from {@link #FIRST_INDEX}. And once an array is shared, an
 * element that is used through this class is used only through it. Other elements are left alone.
 *
 * <p>A word holds any value from {@link #MIN_VALUE} up. A lower one that the caller stored directly would be taken
 * for an operation in progress, and a call that met it might never return. Prefer {@link KCasLongArray}, which
 * allows no such mistake.
 *
 * <p>Every method is linearizable and lock-free, has the memory effects of a volatile access, and allocates nothing
 * once warm, up to 4,096 words. At least 32,768 calls may be in flight at one instant; when the 65,536 descriptors are
 * all in use, a call throws {@link IllegalStateException}.
 */
public final class KCasWords {
    /** The least value that a word can hold, -2<sup>62</sup>. The greatest is {@link Long#MAX_VALUE}. */
    public static final long MIN_VALUE = Mark.MIN_VALUE;

    /** The index of an array's first word. */
    public static final int FIRST_INDEX = Word.FIRST;

    /** Names the words of one operation. One that captures nothing can be a constant, and costs no allocation. */
    @FunctionalInterface
    public interface Plan {
        /**
         * Adds the operation's entries. It is called once, and may read words and run other operations.
         *
         * @param entries valid only during this call, on this thread
         * @param words as given to {@link #commit}, like the parameters after it
         * @return true to go ahead, false to change nothing
         */
        boolean fill(Entries entries, long[] words, int index, long a, long b, long c);
    }

    /** Where a {@link Plan} puts its entries, in any order. An entry with two equal values only compares. */
    public sealed interface Entries permits Descriptor {
        /**
         * Adds a word of the array that was given to {@link #commit}. This is the faster form.
         *
         * @throws IndexOutOfBoundsException if the index is not that of a word
         * @throws IllegalArgumentException if a value is out of range, or there are over 2<sup>20</sup> entries
         * @throws IllegalStateException if its plan has returned, unless this thread is by then in another plan that
         *     was given the same object; and always on another thread
         */
        void add(int index, long expected, long updated);

        /** Adds a word of any array, and throws as {@link #add(int, long, long)} does. */
        void add(long[] words, int index, long expected, long updated);

        /**
         * Adds a reference, and throws as {@link #add(int, long, long)} does. The operation then allocates a small
         * token.
         *
         * @throws IllegalArgumentException if the array's class is not exactly {@code Object[]}
         */
        default void add(@Nullable Object[] words, int index, @Nullable Object expected, @Nullable Object updated) {
            ((Descriptor) this).addReference(words, index, expected, updated);
        }
    }

    private KCasWords() {}

    /**
     * Returns the value of a word.
     *
     * @throws IndexOutOfBoundsException if the index is outside the array
     */
    public static long get(long[] words, int index) {
        FirstUse.prepare();
        return SingleWord.get(words, index);
    }

    /**
     * Returns the value of a word that is a reference.
     *
     * @throws IndexOutOfBoundsException if the index is outside the array
     */
    public static @Nullable Object get(@Nullable Object[] words, int index) {
        FirstUse.prepare();
        return SingleWord.<@Nullable Object>get(words, index);
    }

    /**
     * Returns whether a reference that was read from a word, by a volatile load of the caller's own, stands for an
     * operation in progress. If so, {@link #get(Object[], int)} gives the word's value.
     */
    public static boolean isMark(@Nullable Object word) {
        return word instanceof Word.Token;
    }

    /**
     * Returns the value of a word, or a number below {@link #MIN_VALUE} if an operation on it is in progress. It is
     * one volatile load and is wait-free, which suits a reader that tests several words at once and falls back on
     * {@link #get(long[], int)}.
     *
     * @throws IndexOutOfBoundsException if the index is outside the array
     */
    public static long peek(long[] words, int index) {
        FirstUse.prepare();
        return Word.load(words, index);
    }

    /**
     * Sets one word if it has the expected value.
     *
     * @return false only if the word had another value at some moment during the call
     * @throws IndexOutOfBoundsException if the index is not that of a word
     * @throws IllegalArgumentException if a value is out of range
     */
    public static boolean compareAndSet(long[] words, int index, long expected, long updated) {
        FirstUse.prepare();
        return SingleWord.compareAndSet(words, checkIndex(index, words.length), expected, updated);
    }

    /**
     * Sets every word that the plan names, in one atomic step, if each has its expected value. If the plan throws,
     * nothing changes.
     *
     * @param words the array that {@link Entries#add(int, long, long)} refers to
     * @param index passed to the plan and not otherwise used, like {@code a}, {@code b} and {@code c}. They spare a
     *     plan from capturing, say, a key, its expected value and its new one.
     * @return false only if the plan declined, or some word had another value at some moment during the call
     * @throws IllegalArgumentException if the plan names one word twice
     */
    public static boolean commit(long[] words, int index, long a, long b, long c, Plan plan) {
        FirstUse.prepare();
        Descriptor op = Pool.claim();
        try {
            return op.lendTo(plan, words, index, a, b, c) && Attempt.commit(op, words);
        } finally {
            op.release();
        }
    }

    /**
     * Sets one reference if it is the expected one, and a word has a given value, in one atomic step. It does what a
     * plan of those two entries would, in about half of the time.
     *
     * @return false only if either had another value at some moment during the call
     * @throws IndexOutOfBoundsException if an index is not that of a word
     * @throws IllegalArgumentException if the value is out of range, or the array's class is not exactly
     *     {@code Object[]}
     */
    public static boolean compareAndSetIf(
            @Nullable Object[] references,
            int index,
            @Nullable Object expected,
            @Nullable Object updated,
            long[] words,
            int guard,
            long value) {
        FirstUse.prepare();
        checkIndex(index, references);
        checkIndex(guard, words.length);
        Mark.checkValue(value);
        Descriptor op = Pool.claim();
        try {
            return Attempt.commit(
                    op, words, guard, value, references, index, new Word.Swap(op.mark(), expected, updated));
        } finally {
            op.release();
        }
    }

    static int checkIndex(int index, @Nullable Object[] words) {
        if (words.getClass() != Object[].class) {
            throw new IllegalArgumentException(
                    "a " + words.getClass().getTypeName() + " cannot hold a mark; use an Object[]");
        }
        return checkIndex(index, words.length);
    }

    static int checkIndex(int index, int length) {
        if (index < FIRST_INDEX || index >= length) {
            throw new IndexOutOfBoundsException(
                    "index " + index + " is not a word of an array of length " + length + "; words start at 1");
        }
        return index;
    }
}
