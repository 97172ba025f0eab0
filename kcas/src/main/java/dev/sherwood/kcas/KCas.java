package dev.sherwood.kcas;

import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Atomic operations that span cells and arrays. The {@linkplain dev.sherwood.kcas package's contract} applies to every
 * method.
 *
 * <pre>{@code
 * KCas.update(tx -> {
 *     tx.set(from, tx.get(from) - amount);
 *     tx.set(to, tx.get(to) + amount);
 * });
 * }</pre>
 */
public final class KCas {
    /** The least value that a {@code long} word can hold, -2<sup>62</sup>. The greatest is {@link Long#MAX_VALUE}. */
    public static final long MIN_VALUE = Mark.MIN_VALUE;

    /** The most words in one operation, 2<sup>20</sup>. */
    public static final int MAX_WORDS = EntryList.MAX_SIZE;

    private KCas() {}

    /** Starts an operation on any number of words, of any kind. */
    public static KCasBuilder builder() {
        FirstUse.prepare();
        return new KCasBuilder();
    }

    /** As {@link #compute}, for a function with no result. */
    public static void update(Consumer<? super KCasTransaction> function) {
        Objects.requireNonNull(function, "function");
        FirstUse.prepare();
        compute(transaction -> {
            function.accept(transaction);
            return Boolean.TRUE;
        });
    }

    /**
     * Runs a function on a consistent view, commits its writes in one atomic step, and returns its result.
     *
     * <p><b>The function may run many times.</b> If a word that it has read or set changes before the commit, the
     * function starts again after a short pause. So it should have no side effects except through its transaction. If
     * the function throws, nothing is written and the exception reaches the caller.
     *
     * <p>A nested call is independent and commits on its own. If the transaction uses a word, the function must change
     * that word only through the transaction, and not directly or by a nested call. Otherwise the function can restart
     * forever.
     */
    public static <R extends @Nullable Object> R compute(Function<? super KCasTransaction, ? extends R> function) {
        FirstUse.prepare();
        return KCasTransaction.run(Objects.requireNonNull(function, "function"));
    }

    /** Sets two cells if both have their expected values. Returns true if it set them. */
    public static boolean compareAndSet(
            KCasLong cell1, long expected1, long updated1, KCasLong cell2, long expected2, long updated2) {
        Descriptor op = Pool.claim();
        try {
            op.append(cell1.words, cell1.index, expected1, updated1);
            op.append(cell2.words, cell2.index, expected2, updated2);
            return Attempt.commit(op, null);
        } finally {
            op.release();
        }
    }

    /** Sets three cells if all have their expected values. Returns true if it set them. */
    public static boolean compareAndSet(
            KCasLong cell1,
            long expected1,
            long updated1,
            KCasLong cell2,
            long expected2,
            long updated2,
            KCasLong cell3,
            long expected3,
            long updated3) {
        Descriptor op = Pool.claim();
        try {
            op.append(cell1.words, cell1.index, expected1, updated1);
            op.append(cell2.words, cell2.index, expected2, updated2);
            op.append(cell3.words, cell3.index, expected3, updated3);
            return Attempt.commit(op, null);
        } finally {
            op.release();
        }
    }

    /** Sets two cells if both hold their expected objects. Returns true if it set them. */
    public static <A extends @Nullable Object, B extends @Nullable Object> boolean compareAndSet(
            KCasReference<A> cell1, A expected1, A updated1, KCasReference<B> cell2, B expected2, B updated2) {
        Descriptor op = Pool.claim();
        try {
            op.append(cell1.words, cell1.index, expected1, updated1);
            op.append(cell2.words, cell2.index, expected2, updated2);
            return Attempt.commit(op, null);
        } finally {
            op.release();
        }
    }

    /** Sets three cells if all hold their expected objects. Returns true if it set them. */
    public static <A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object>
            boolean compareAndSet(
                    KCasReference<A> cell1,
                    A expected1,
                    A updated1,
                    KCasReference<B> cell2,
                    B expected2,
                    B updated2,
                    KCasReference<C> cell3,
                    C expected3,
                    C updated3) {
        Descriptor op = Pool.claim();
        try {
            op.append(cell1.words, cell1.index, expected1, updated1);
            op.append(cell2.words, cell2.index, expected2, updated2);
            op.append(cell3.words, cell3.index, expected3, updated3);
            return Attempt.commit(op, null);
        } finally {
            op.release();
        }
    }
}
