package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.core.Scan;
import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.objects.EntryTable;
import dev.sherwood.robinhood.internal.scan.Scans;
import java.io.Serial;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** The collections that a map shows of itself. */
@SuppressWarnings({"serial", "unchecked"}) // A view is stored as a SerialForm, and a map lets in only a K and a V.
final class MapViews {
    private MapViews() {}

    abstract static class OfMap<K, V, E> extends ScanView<ConcurrentMap<K, V>, E> {
        OfMap(ConcurrentMap<K, V> map, Tree table, int storedAs) {
            super(map, table, storedAs);
        }

        @Override
        final boolean removeKey(Object key) {
            return owner.remove(key) != null;
        }

        @Override
        boolean removeAt(Scan entry) {
            return this instanceof Keys ? removeKey(entry.key()) : owner.remove(entry.key(), entry.value());
        }

        @Override
        public final void clear() {
            owner.clear();
        }
    }

    static class Keys<K, V> extends OfMap<K, V, K> implements Set<K> {
        /** The value that an added key gets, or null if none can be added. */
        final @Nullable V filler;

        /** For Kryo, which makes an empty collection and adds to it. Nobody sees the values of this map. */
        Keys() {
            this(new RobinHoodMap<>(), (V) (Object) true);
        }

        Keys(RobinHoodMap<K, V> map, V filler) {
            this(map, map.table, filler);
        }

        Keys(ConcurrentMap<K, V> map, Tree table, @Nullable V filler) {
            super(map, table, filler == null ? SerialForm.KEY_SET : SerialForm.NEW_KEY_SET);
            this.filler = filler;
        }

        /** A scan does not meet a key whose value is still being made. */
        @Override
        boolean removeNamed(Collection<?> candidates) {
            if (table instanceof EntryTable<?> entries) {
                entries.spoilIf(candidates::contains);
            }
            return super.removeNamed(candidates);
        }

        @Override
        public boolean add(K key) {
            if (filler == null) {
                throw new UnsupportedOperationException("a map's keySet cannot add, as it has no value to give");
            }
            return owner.putIfAbsent(key, filler) == null;
        }

        @Override
        public boolean contains(Object key) {
            return owner.containsKey(key);
        }

        @Override
        public boolean remove(Object key) {
            return owner.remove(key) != null;
        }
    }

    /** The keys of a map that a user holds too. Its stored form has the value that it adds them with. */
    static final class KeysWithValue<K, V> extends Keys<K, V> {
        static final int KIND = 7;

        /** For Kryo, which makes an empty collection and adds to it. */
        KeysWithValue() {}

        KeysWithValue(RobinHoodMap<K, V> map, V value) {
            super(map, value);
        }

        @Serial
        @Override
        Object writeReplace() {
            return SerialForm.ofObjects(KIND, owner, Objects.requireNonNull(filler));
        }
    }

    static final class Values<K, V> extends OfMap<K, V, V> {
        Values(ConcurrentMap<K, V> map, Tree table) {
            super(map, table, SerialForm.VALUES);
        }

        /** The JDK's maps keep one view of their values, which equals itself. These are equal by their table. */
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Values<?, ?> values && values.table == table;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(table);
        }

        @Override
        public boolean removeAll(Collection<?> candidates) {
            return removeNamed(candidates);
        }

        @Override
        V elementAt(Scan entry) {
            return (V) entry.value();
        }

        @Override
        public boolean contains(Object value) {
            return owner.containsValue(value);
        }

        @Override
        public boolean remove(@Nullable Object value) {
            for (Scan entry = Scans.of(table); value != null && entry.advance(); ) {
                if (value.equals(entry.value()) && removeAt(entry)) {
                    return true;
                }
            }
            return false;
        }
    }

    /**
     * The entries. Their type is a variable so that Gson looks at the class of each, and throws. Told that they are of
     * an interface, it writes each as an empty object.
     */
    static final class Entries<K, V, E extends Map.Entry<K, V>> extends OfMap<K, V, E> implements Set<E> {
        Entries(ConcurrentMap<K, V> map, Tree table) {
            super(map, table, SerialForm.ENTRY_SET);
        }

        @Override
        E elementAt(Scan entry) {
            return (E) new WriteThrough<>(owner, (K) entry.key(), (V) entry.value());
        }

        @Override
        public boolean contains(@Nullable Object candidate) {
            if (!(candidate instanceof Map.Entry<?, ?> entry) || entry.getKey() == null) {
                return false;
            }
            V value = owner.get(entry.getKey());
            return value != null && value.equals(entry.getValue());
        }

        @Override
        public boolean remove(@Nullable Object candidate) {
            return candidate instanceof Map.Entry<?, ?> entry
                    && entry.getKey() != null
                    && owner.remove(entry.getKey(), entry.getValue());
        }
    }

    private static final class WriteThrough<K, V> extends AbstractMap.SimpleEntry<K, V> {
        private final Map<K, V> map;

        WriteThrough(Map<K, V> map, K key, V value) {
            super(key, value);
            this.map = map;
        }

        @Override
        public V setValue(V value) {
            map.put(getKey(), value);
            return super.setValue(value);
        }

        /** A stored entry does not take its map along. */
        @Serial
        private Object writeReplace() {
            return new AbstractMap.SimpleEntry<>(this);
        }
    }
}
