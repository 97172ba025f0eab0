package dev.sherwood.robinhood;

import static java.util.Objects.requireNonNull;

import dev.sherwood.robinhood.internal.core.Scan;
import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.scan.Scans;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;

/**
 * What the boxed views of maps have in common. A key of any other class than the map's is never present.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
abstract class TableView<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V>, Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    abstract Tree table();

    @Override
    public final boolean containsKey(Object key) {
        return get(key) != null;
    }

    @Override
    public final boolean containsValue(Object value) {
        return Scans.containsValue(table(), value);
    }

    @Override
    @SuppressWarnings("unchecked") // Only a K and a V are ever put.
    public final void forEach(BiConsumer<? super K, ? super V> action) {
        requireNonNull(action, "action");
        for (Scan entry = Scans.of(table()); entry.advance(); ) {
            action.accept((K) entry.key(), (V) entry.value());
        }
    }

    @Override
    public final int size() {
        return (int) Math.min(table().count(), Integer.MAX_VALUE);
    }

    @Override
    public final boolean isEmpty() {
        return table().hasNoKeys();
    }

    @Override
    public final Set<K> keySet() {
        return new MapViews.Keys<>(this, table(), null);
    }

    @Override
    public final Collection<V> values() {
        return new MapViews.Values<>(this, table());
    }

    @Override
    public final Set<Map.Entry<K, V>> entrySet() {
        return new MapViews.Entries<>(this, table());
    }

    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }

    @Serial
    private void readObjectNoData() throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
