package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.core.Scan;
import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.scan.ScanSpliterator;
import dev.sherwood.robinhood.internal.scan.Scans;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A table as a collection of what it makes of each entry.
 *
 * @param <O> the type of the collection that it views
 * @param <E> the type of the elements
 */
@SuppressWarnings("serial") // A view is stored as a SerialForm, never as itself.
abstract class ScanView<O, E> extends View<O, E> {
    final transient Tree table;

    ScanView(O owner, Tree table, int storedAs) {
        super(owner, storedAs);
        this.table = table;
    }

    // The next two are as they are where the elements are the keys.

    @SuppressWarnings("unchecked") // Only an E is ever added.
    E elementAt(Scan entry) {
        return (E) entry.key();
    }

    boolean removeKey(Object key) {
        return remove(key);
    }

    /** Removes the entry that an element came from, if it would still give that element. */
    boolean removeAt(Scan entry) {
        return removeKey(entry.key());
    }

    @Override
    public final int size() {
        return (int) Math.min(table.count(), Integer.MAX_VALUE);
    }

    @Override
    public final boolean isEmpty() {
        return table.hasNoKeys();
    }

    @Override
    public final Iterator<E> iterator() {
        Scan scan = Scans.of(table);
        return new Iterator<>() {
            private @Nullable Object lastKey;

            @Override
            public boolean hasNext() {
                return scan.hasNext();
            }

            @Override
            public E next() {
                scan.next();
                // If the key cannot be given, a remove must not take the one before it.
                lastKey = null;
                lastKey = scan.key();
                return elementAt(scan);
            }

            @Override
            public void remove() {
                if (lastKey == null) {
                    throw new IllegalStateException("remove must follow a call of next");
                }
                removeKey(lastKey);
                lastKey = null;
            }
        };
    }

    @Override
    public final Spliterator<E> spliterator() {
        return new ScanSpliterator.Of<>(table, this instanceof Set ? Spliterator.DISTINCT : 0, this::elementAt);
    }

    @Override
    public final boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter, "filter");
        boolean changed = false;
        for (Scan entry = Scans.of(table); entry.advance(); ) {
            changed |= filter.test(elementAt(entry)) && removeAt(entry);
        }
        return changed;
    }
}
