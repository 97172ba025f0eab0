package dev.sherwood.robinhood;

import static java.util.Objects.requireNonNull;

import dev.sherwood.robinhood.internal.scan.Scans;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** A {@link RobinHoodLongLongMap} as a {@code ConcurrentMap}. The compute methods are the interface's own retry loops. */
final class PairView extends AbstractMap<Long, Long> implements ConcurrentMap<Long, Long>, Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    private final transient RobinHoodLongLongMap map;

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
    public boolean containsKey(Object key) {
        return requireNonNull(key, "key") instanceof Long number && map.containsKey(number);
    }

    @Override
    public boolean containsValue(Object value) {
        return Scans.containsValue(map.table(), value);
    }

    @Override
    public @Nullable Long put(Long key, Long value) {
        return boxed(map.getAndPut(requireNonNull(key, "key"), requireNonNull(value, "value")));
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
                requireNonNull(key, "key"), requireNonNull(oldValue, "oldValue"), requireNonNull(newValue, "newValue"));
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
    public int size() {
        return (int) Math.min(map.size(), Integer.MAX_VALUE);
    }

    @Override
    public boolean isEmpty() {
        return map.isEmpty();
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Override
    public Set<Long> keySet() {
        return new MapViews.Keys<>(this, map.table(), null);
    }

    @Override
    public Collection<Long> values() {
        return new MapViews.Values<>(this, map.table());
    }

    @Override
    public Set<Map.Entry<Long, Long>> entrySet() {
        return new MapViews.Entries<>(this, map.table());
    }

    RobinHoodLongLongMap owner() {
        return map;
    }

    @Serial
    private Object writeReplace() {
        return new SerialForm(this);
    }

    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
