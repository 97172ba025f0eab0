package dev.sherwood.robinhood;

import java.io.Serial;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A {@link ConcurrentLongSet}, which may be a user's own, as a {@code Set<Long>}. */
final class BoxedView extends View<ConcurrentLongSet, Long> implements Set<Long> {
    @Serial
    private static final long serialVersionUID = 1;

    /** For Kryo, which makes an empty collection and adds to it. */
    BoxedView() {
        this(new RobinHoodLongSet());
    }

    BoxedView(ConcurrentLongSet set) {
        super(set, SerialForm.AS_SET);
    }

    @Override
    public boolean add(Long key) {
        return owner.add(Objects.requireNonNull(key, "key"));
    }

    @Override
    public boolean remove(@Nullable Object candidate) {
        return candidate instanceof Long key && owner.remove(key);
    }

    @Override
    public boolean contains(@Nullable Object candidate) {
        return candidate instanceof Long key && owner.contains(key);
    }

    @Override
    public boolean removeIf(Predicate<? super Long> filter) {
        return owner.removeIf(filter::test);
    }

    @Override
    public int size() {
        return (int) Math.min(owner.size(), Integer.MAX_VALUE);
    }

    @Override
    public boolean isEmpty() {
        return owner.isEmpty();
    }

    @Override
    public void clear() {
        owner.clear();
    }

    @Override
    public Iterator<Long> iterator() {
        return owner.longIterator();
    }

    @Override
    public Spliterator<Long> spliterator() {
        return owner.stream().spliterator();
    }
}
