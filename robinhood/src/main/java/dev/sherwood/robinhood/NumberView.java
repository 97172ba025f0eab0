package dev.sherwood.robinhood;

import static java.util.Objects.requireNonNull;

import dev.sherwood.robinhood.internal.table.Call;
import java.io.Serial;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A map whose values are {@code long}s, as a {@code ConcurrentMap}. The compute methods are the interface's own retry
 * loops.
 *
 * @param <K> the type of the keys
 */
abstract class NumberView<K> extends TableView<K, Long> {
    @Serial
    private static final long serialVersionUID = 1;

    /** The same object if it is of the keys' class. */
    abstract @Nullable K asKey(Object candidate);

    abstract OptionalLong find(K key);

    abstract boolean write(Call call, K key, long expected, long operand);

    @Override
    public final @Nullable Long get(Object candidate) {
        K key = asKey(requireNonNull(candidate, "key"));
        OptionalLong value = key == null ? OptionalLong.empty() : find(key);
        return value.isPresent() ? value.getAsLong() : null;
    }

    /** Makes any call that suits the key's state. The old value is boxed first, as nothing may fail after a write. */
    private @Nullable Long exchange(K key, @Nullable Call ifAbsent, @Nullable Call ifPresent, long value) {
        while (true) {
            Long old = get(key);
            Call call = old == null ? ifAbsent : ifPresent;
            if (call == null || write(call, key, old == null ? 0 : old, value)) {
                return old;
            }
        }
    }

    @Override
    public final @Nullable Long put(K key, Long value) {
        return exchange(key, Call.PUT_IF_ABSENT, Call.REPLACE_IF_EXPECTED, requireNonNull(value, "value"));
    }

    @Override
    public final @Nullable Long putIfAbsent(K key, Long value) {
        return exchange(key, Call.PUT_IF_ABSENT, null, requireNonNull(value, "value"));
    }

    @Override
    public @Nullable Long replace(K key, Long value) {
        return exchange(key, null, Call.REPLACE_IF_EXPECTED, requireNonNull(value, "value"));
    }

    @Override
    public final boolean replace(K key, Long oldValue, Long newValue) {
        return write(
                Call.REPLACE_IF_EXPECTED,
                requireNonNull(key, "key"),
                requireNonNull(oldValue, "oldValue"),
                requireNonNull(newValue, "newValue"));
    }

    @Override
    public final @Nullable Long remove(Object candidate) {
        K key = asKey(requireNonNull(candidate, "key"));
        return key == null ? null : exchange(key, null, Call.REMOVE_IF_EXPECTED, 0);
    }

    @Override
    public final boolean remove(Object candidate, @Nullable Object value) {
        K key = asKey(requireNonNull(candidate, "key"));
        return key != null && value instanceof Long expected && write(Call.REMOVE_IF_EXPECTED, key, expected, 0);
    }
}
