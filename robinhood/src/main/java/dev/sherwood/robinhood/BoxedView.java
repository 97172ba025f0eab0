package dev.sherwood.robinhood;

import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A {@link ConcurrentLongSet} as a {@code Set<Long>}. */
final class BoxedView extends AbstractSet<Long> implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    private final transient ConcurrentLongSet keys;

    /** For Kryo, which makes an empty collection and adds to it. */
    BoxedView() {
        this(new RobinHoodLongSet());
    }

    BoxedView(ConcurrentLongSet keys) {
        this.keys = keys;
    }

    @Override
    public boolean add(Long key) {
        return keys.add(Objects.requireNonNull(key, "key"));
    }

    @Override
    public boolean remove(@Nullable Object candidate) {
        return candidate instanceof Long key && keys.remove(key);
    }

    @Override
    public boolean contains(@Nullable Object candidate) {
        return candidate instanceof Long key && keys.contains(key);
    }

    // The inherited removeIf and retainAll would report a change even when another thread made it.

    @Override
    public boolean removeIf(Predicate<? super Long> filter) {
        return keys.removeIf(filter::test);
    }

    @Override
    public boolean retainAll(Collection<?> kept) {
        Objects.requireNonNull(kept, "kept");
        return keys.removeIf(key -> !kept.contains(key));
    }

    @Override
    public boolean removeAll(Collection<?> candidates) {
        return Removal.removeAll(this, candidates);
    }

    @Override
    public int size() {
        return (int) Math.min(keys.size(), Integer.MAX_VALUE);
    }

    @Override
    public boolean isEmpty() {
        return keys.isEmpty();
    }

    @Override
    public void clear() {
        keys.clear();
    }

    @Override
    public Iterator<Long> iterator() {
        return keys.longIterator();
    }

    @Override
    public Spliterator<Long> spliterator() {
        return keys.stream().spliterator();
    }

    @Serial
    private Object writeReplace() {
        return SerialForm.ofView(SerialForm.AS_SET, keys);
    }

    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
