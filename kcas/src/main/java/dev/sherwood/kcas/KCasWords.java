package dev.sherwood.kcas;

import org.jspecify.annotations.Nullable;

/**
 * K-CAS on bare {@code long[]} arrays, for data structures that cannot afford a wrapper object around each array. An
 * operation may also name elements of bare {@code Object[]} arrays, which compare by identity.
 *
 * <p>Any new {@code long[]} works, and so does any new array whose class is exactly {@code Object[]}, under two rules.
 * First, element zero is reserved for this class. It must start as zero or null, and the caller must never write or
 * copy it, so words are numbered from {@link #FIRST_INDEX}. Second, once threads share an array, an element that is
 * used through this class must be used only through this class. This class does not touch the other elements.
 *
 * <p>A word holds any value from {@link #MIN_VALUE} up. Never store a lower value in a word directly: it looks like the
 * marker of an operation in progress, and a call that reads it might never return. Prefer {@link KCasLongArray}, which
 * allows no such mistake.
 *
 * <p>Every method is linearizable and lock-free, has the memory effects of a volatile access, and allocates nothing
 * after warm-up for up to 4,096 {@code long} words. At least 32,768 calls may be in progress at the same time. Calls
 * borrow descriptors (records of their work) from a shared pool. When all 65,536 descriptors are in use, a call throws
 * {@link IllegalStateException}.
 */
public final class KCasWords {
    /** The least value that a word can hold, -2<sup>62</sup>. The greatest is {@link Long#MAX_VALUE}. */
    public static final long MIN_VALUE = Mark.MIN_VALUE;

    /** The index of an array's first word. */
    public static final int FIRST_INDEX = Word.FIRST;

    /**
     * Lists the words of one operation, with their expected and new values. A plan that captures no variables can be
     * kept in a constant, and then costs no allocation.
     */
    @FunctionalInterface
    public interface Plan {
        /**
         * Adds the operation's entries. It is called once, and may read words and run other operations.
         *
         * @param entries valid only during this call, on this thread
         * @param words the array given to {@link #commit}; {@code index}, {@code a}, {@code b} and {@code c} are also
         *     passed on unchanged
         * @return true to go ahead, false to change nothing
         */
        boolean fill(Entries entries, long[] words, int index, long a, long b, long c);
    }

    /**
     * Where a {@link Plan} puts its entries, in any order. An entry whose expected and updated values are equal checks
     * its word without changing it.
     */
    public sealed interface Entries permits Descriptor {
        /**
         * Adds a word of the array that was given to {@link #commit}. This is the faster form.
         *
         * @throws IndexOutOfBoundsException if the index is not that of a word
         * @throws IllegalArgumentException if a value is out of range, or there are over 2<sup>20</sup> entries
         * @throws IllegalStateException if called on a thread other than the plan's, or after the plan has returned. A
         *     late call is not detected if the same thread is by then running another plan that received this same
         *     object.
         */
        void add(int index, long expected, long updated);

        /** Adds a word of any array, and throws as {@link #add(int, long, long)} does. */
        void add(long[] words, int index, long expected, long updated);

        /**
         * Adds a reference, and throws as {@link #add(int, long, long)} does. The operation then allocates a small
         * object.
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
     * Returns the value of a word, or a number below {@link #MIN_VALUE} if an operation on it is in progress. This is
     * one volatile load, and is wait-free. It suits a reader that checks several words together, and calls
     * {@link #get(long[], int)} only when a result is below {@link #MIN_VALUE}.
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
     * @param index passed to the plan and not otherwise used, like {@code a}, {@code b} and {@code c}. Use them to give
     *     the plan data, such as a key and its old and new values, so that it need not capture variables.
     * @return false only if the plan returned false, or some word had another value at some moment during the call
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
     * Sets {@code references[index]} to {@code updated} in one atomic step, if it holds {@code expected} and
     * {@code words[guardIndex]} equals {@code guardValue}. It has the same effect as a plan with those two entries, and
     * takes about half as long.
     *
     * @return false only if the reference or the guard word had another value at some moment during the call
     * @throws IndexOutOfBoundsException if an index is not that of a word
     * @throws IllegalArgumentException if {@code guardValue} is out of range, or the class of {@code references} is not
     *     exactly {@code Object[]}
     */
    public static boolean compareAndSetIf(
            @Nullable Object[] references,
            int index,
            @Nullable Object expected,
            @Nullable Object updated,
            long[] words,
            int guardIndex,
            long guardValue) {
        FirstUse.prepare();
        checkIndex(index, references);
        checkIndex(guardIndex, words.length);
        Mark.checkValue(guardValue);
        Descriptor op = Pool.claim();
        try {
            return Attempt.commit(
                    op, words, guardIndex, guardValue, references, index, new Word.Swap(op.mark(), expected, updated));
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
