package dev.sherwood.robinhood;

import static java.util.Objects.requireNonNull;

import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.format.StreamKind;
import java.io.Serial;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RobinHoodLongLongMap} as a {@code ConcurrentMap}. The compute methods are the interface's own retry loops.
 */
final class PairView extends LongKeyView<Long> {
    @Serial
    private static final long serialVersionUID = 1;

    final transient RobinHoodLongLongMap map;

    /** For Kryo, which makes an empty map and adds to it. */
    PairView() {
        this(new RobinHoodLongLongMap());
    }

    PairView(RobinHoodLongLongMap map) {
        this.map = map;
    }

    private static @Nullable Long boxed(OptionalLong value) {
        return value.isPresent() ? value.getAsLong() : null;
    }

    @Override
    public @Nullable Long get(Object key) {
        return requireNonNull(key, "key") instanceof Long number ? boxed(map.find(number)) : null;
    }

    @Override
    Tree table() {
        return map.table();
    }

    @Override
    public @Nullable Long put(Long key, Long value) {
        return boxed(map.getAndPut(unboxed(key), requireNonNull(value, "value")));
    }

    @Override
    public @Nullable Long putIfAbsent(Long key, Long value) {
        requireNonNull(value, "value");
        Long old = get(key);
        while (old == null && !map.putIfAbsent(key, value)) {
            old = get(key);
        }
        return old;
    }

    @Override
    public @Nullable Long replace(Long key, Long value) {
        requireNonNull(value, "value");
        Long old = get(key);
        while (old != null && !map.compareAndSet(key, old, value)) {
            old = get(key);
        }
        return old;
    }

    @Override
    public boolean replace(Long key, Long oldValue, Long newValue) {
        return map.compareAndSet(
                unboxed(key), requireNonNull(oldValue, "oldValue"), requireNonNull(newValue, "newValue"));
    }

    @Override
    public @Nullable Long remove(Object key) {
        return requireNonNull(key, "key") instanceof Long number ? boxed(map.getAndRemove(number)) : null;
    }

    @Override
    public boolean remove(Object key, @Nullable Object value) {
        return requireNonNull(key, "key") instanceof Long number
                && value instanceof Long expected
                && map.remove(number, expected);
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Serial
    private Object writeReplace() {
        return SerialForm.ofView(StreamKind.PAIR_VIEW, map);
    }
}
