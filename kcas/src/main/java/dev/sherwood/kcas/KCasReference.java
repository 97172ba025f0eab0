package dev.sherwood.kcas;

import org.jspecify.annotations.Nullable;

/**
 * A reference that can change atomically together with other words, through {@link KCas}. It compares by identity,
 * may be null, and does not retain what it has replaced. The {@linkplain dev.sherwood.kcas package's contract}
 * applies to every method.
 *
 * <p>Keep numbers in a {@link KCasLong}: a boxed number is not identical to the same number boxed again.
 *
 * @param <V> the type of the value
 */
public final class KCasReference<V extends @Nullable Object> {
    final @Nullable Object[] words;
    final int index;

    /** Creates a cell that holds a value. */
    public KCasReference(V value) {
        this(new @Nullable Object[] {null, value}, Word.FIRST);
    }

    KCasReference(@Nullable Object[] words, int index) {
        FirstUse.prepare();
        this.words = words;
        this.index = index;
    }

    /** Returns the value. */
    public V get() {
        return SingleWord.get(words, index);
    }

    /** Sets the value. */
    public void set(V value) {
        getAndSet(value);
    }

    /** Sets the value, and returns the one that it replaced. */
    public V getAndSet(V value) {
        return SingleWord.getAndSet(words, index, value);
    }

    /** Sets the value if it is the expected object, and returns whether it was. */
    public boolean compareAndSet(V expected, V updated) {
        return SingleWord.compareAndSet(words, index, expected, updated);
    }

    @Override
    public String toString() {
        return String.valueOf((Object) get());
    }
}
