package dev.sherwood.robinhood.internal.format;

import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table as Kryo and Gson see it: a collection of exactly one element, a copy of its entries. See docs/format.md.
 *
 * <p>They store an object field by field, and honour no {@code writeReplace}, but they store a collection by its
 * elements, and read one by its constructor of no arguments and {@link #add}. So nothing of the engine is stored. Kryo
 * writes a size before the elements, and a size of one stays true while writers run.
 *
 * <p>An implementation is a final class and the declared type of its field, so that Gson knows what to make and Kryo
 * stores no name for it.
 *
 * @param <C> the type of the copy
 */
public interface Stored<C> extends Collection<C> {
    /** The entries that a scan sees. */
    C contents();

    /** Adds entries in the form that {@link #contents} gives. */
    void load(C contents);

    @Override
    default int size() {
        return 1;
    }

    @Override
    default boolean isEmpty() {
        return false;
    }

    @Override
    default Iterator<C> iterator() {
        return List.of(contents()).iterator();
    }

    @Override
    default Object[] toArray() {
        return new Object[] {contents()};
    }

    @Override
    default <T> T[] toArray(T[] array) {
        return List.of(contents()).toArray(array);
    }

    @Override
    default boolean add(C contents) {
        load(contents);
        return true;
    }

    @Override
    default boolean addAll(Collection<? extends C> all) {
        all.forEach(this::load);
        return !all.isEmpty();
    }

    // No serializer calls the rest. They throw, so that a boxed key cannot reach them unnoticed.

    @Override
    default boolean contains(@Nullable Object element) {
        throw unsupported();
    }

    @Override
    default boolean containsAll(Collection<?> elements) {
        throw unsupported();
    }

    @Override
    default boolean remove(@Nullable Object element) {
        throw unsupported();
    }

    @Override
    default boolean removeAll(Collection<?> elements) {
        throw unsupported();
    }

    @Override
    default boolean retainAll(Collection<?> elements) {
        throw unsupported();
    }

    @Override
    default void clear() {
        throw unsupported();
    }

    private static UnsupportedOperationException unsupported() {
        return new UnsupportedOperationException("a table is a collection only to be written and read");
    }
}
