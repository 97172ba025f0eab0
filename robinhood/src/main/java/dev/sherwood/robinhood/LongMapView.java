package dev.sherwood.robinhood;

import static java.util.Objects.requireNonNull;

import dev.sherwood.robinhood.internal.core.Tree;
import java.io.Serial;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RobinHoodLongMap} as a {@code ConcurrentMap}.
 *
 * @param <V> the type of the values
 */
final class LongMapView<V> extends TableView<Long, V> {
    @Serial
    private static final long serialVersionUID = 1;

    private final transient RobinHoodLongMap<V> map;

    /** For Kryo, which makes an empty map and adds to it. */
    LongMapView() {
        this(new RobinHoodLongMap<>());
    }

    LongMapView(RobinHoodLongMap<V> map) {
        this.map = map;
    }

    private static long unboxed(Long key) {
        return requireNonNull(key, "key");
    }

    @Override
    Tree table() {
        return map.table();
    }

    @Override
    public @Nullable V get(Object key) {
        return requireNonNull(key, "key") instanceof Long number ? map.get(number) : null;
    }

    @Override
    public @Nullable V put(Long key, V value) {
        return map.put(unboxed(key), value);
    }

    @Override
    public @Nullable V putIfAbsent(Long key, V value) {
        return map.putIfAbsent(unboxed(key), value);
    }

    @Override
    public @Nullable V replace(Long key, V value) {
        return map.replace(unboxed(key), value);
    }

    @Override
    public boolean replace(Long key, V oldValue, V newValue) {
        return map.replace(unboxed(key), oldValue, newValue);
    }

    @Override
    public @Nullable V remove(Object key) {
        return requireNonNull(key, "key") instanceof Long number ? map.remove(number) : null;
    }

    @Override
    @SuppressWarnings("unchecked") // The value is only compared.
    public boolean remove(Object key, @Nullable Object value) {
        return requireNonNull(key, "key") instanceof Long number && value != null && map.remove(number, (V) value);
    }

    @Override
    public @Nullable V computeIfAbsent(Long key, Function<? super Long, ? extends @Nullable V> function) {
        requireNonNull(function, "function");
        return map.computeIfAbsent(unboxed(key), absent -> function.apply(key));
    }

    @Override
    public @Nullable V computeIfPresent(Long key, BiFunction<? super Long, ? super V, ? extends @Nullable V> function) {
        requireNonNull(function, "function");
        return map.computeIfPresent(unboxed(key), (present, old) -> function.apply(key, old));
    }

    @Override
    public @Nullable V compute(
            Long key, BiFunction<? super Long, ? super @Nullable V, ? extends @Nullable V> function) {
        requireNonNull(function, "function");
        return map.compute(unboxed(key), (any, old) -> function.apply(key, old));
    }

    @Override
    public @Nullable V merge(Long key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        return map.merge(unboxed(key), value, function);
    }

    @Override
    public void replaceAll(BiFunction<? super Long, ? super V, ? extends V> function) {
        requireNonNull(function, "function");
        map.replaceAll(function::apply);
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Serial
    private Object writeReplace() {
        return SerialForm.ofView(SerialForm.AS_MAP, map);
    }
}
