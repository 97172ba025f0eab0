package dev.sherwood.kcas;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * An array of references, any of which can change in one atomic step. They start as null, compare by identity, and
 * are not retained once replaced. The {@linkplain dev.sherwood.kcas package's contract} applies to every method.
 *
 * @param <V> the type of the values
 */
public final class KCasReferenceArray<V> {
    final @Nullable Object[] words;

    /** Creates an array of nulls. */
    public KCasReferenceArray(int length) {
        FirstUse.prepare();
        words = new Object[Containers.lengthFor(length)];
    }

    int at(int index) {
        return Containers.indexFor(index, words.length);
    }

    /** Returns the number of words. */
    public int length() {
        return words.length - Word.FIRST;
    }

    /** Returns a live view of one word as a cell, for use with the {@code compareAndSet} methods of {@link KCas}. */
    public KCasReference<@Nullable V> cell(int index) {
        return new KCasReference<>(words, at(index));
    }

    /** Returns the value of a word. */
    public @Nullable V get(int index) {
        return SingleWord.get(words, at(index));
    }

    /** Sets a word. */
    public void set(int index, @Nullable V value) {
        getAndSet(index, value);
    }

    /** Sets a word, and returns its previous value. */
    public @Nullable V getAndSet(int index, @Nullable V value) {
        return SingleWord.getAndSet(words, at(index), value);
    }

    /** Sets a word if it holds the expected object. Returns true if it set the word. */
    public boolean compareAndSet(int index, @Nullable V expected, @Nullable V updated) {
        return SingleWord.compareAndSet(words, at(index), expected, updated);
    }

    /**
     * Sets each word {@code indexes[i]} to {@code updated[i]} in one atomic step, if each holds its
     * {@code expected[i]}. Returns true if it set them. Indexes may come in any order. The arrays are neither changed
     * nor kept.
     */
    public boolean compareAndSet(int[] indexes, @Nullable V[] expected, @Nullable V[] updated) {
        return compareAndSetAll(indexes, expected, updated);
    }

    private boolean compareAndSetAll(int[] indexes, @Nullable Object[] expected, @Nullable Object[] updated) {
        Containers.checkLengths(indexes.length, expected.length, updated.length);
        Descriptor op = Pool.claim();
        try {
            for (int i = 0; i < indexes.length; i++) {
                op.append(words, at(indexes[i]), expected[i], updated[i]);
            }
            return Attempt.commit(op, null);
        } finally {
            op.release();
        }
    }

    /**
     * Returns, in a new list, the values that the given words all had at one moment. See
     * {@link KCasLongArray#snapshot}. As there, no index may be given twice.
     */
    public List<@Nullable V> snapshot(int... indexes) {
        for (int failures = 0; ; failures++) {
            List<@Nullable V> values = new ArrayList<>(indexes.length);
            for (int index : indexes) {
                values.add(get(index));
            }
            @Nullable Object[] seen = values.toArray();
            if (compareAndSetAll(indexes, seen, seen)) {
                return values;
            }
            BackOff.after(failures);
        }
    }

    /** Lists the values. It reads them one by one, so the result is not an atomic snapshot. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "[", "]");
        for (int index = 0; index < length(); index++) {
            text.add(String.valueOf((Object) get(index)));
        }
        return text.toString();
    }
}
