package dev.sherwood.robinhood;

import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the views that are collections share. One that is no set has its own equality and {@code removeAll}. */
@SuppressWarnings("serial") // A view is stored as a SerialForm, never as itself.
abstract class View<O, E> extends AbstractCollection<E> implements Serializable {
    /** So few candidates are always walked, since starting a scan would cost more. */
    private static final int FEW = 16;

    final transient O owner;
    private final transient int storedAs;

    View(O owner, int storedAs) {
        this.owner = owner;
        this.storedAs = storedAs;
    }

    // The inherited forms of the next three report a change even when another thread made it.

    @Override
    public abstract boolean removeIf(Predicate<? super E> filter);

    @Override
    public final boolean retainAll(Collection<?> kept) {
        Objects.requireNonNull(kept, "kept");
        return removeIf(element -> !kept.contains(element));
    }

    /** Walks the smaller side. Candidates that are not a set are always walked, as a search may take linear time. */
    @Override
    public boolean removeAll(Collection<?> candidates) {
        int count = candidates instanceof Set ? candidates.size() : 0;
        if (count > FEW && count > size()) {
            return removeNamed(candidates);
        }
        boolean changed = false;
        for (Object candidate : candidates) {
            changed |= candidate != null && remove(candidate);
        }
        return changed;
    }

    /** Removes the candidates by a scan of this view. */
    boolean removeNamed(Collection<?> candidates) {
        return removeIf(candidates::contains);
    }

    /** This and the next go by iterators, as the JDK's do: a user's set may have no stream that works. */
    @Override
    public boolean equals(@Nullable Object other) {
        if (other == this || !(other instanceof Set<?> set) || set.size() != size()) {
            return other == this;
        }
        for (Object element : set) {
            if (element == null || !contains(element)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int hashCode() {
        int sum = 0;
        for (E element : this) {
            sum += element.hashCode();
        }
        return sum;
    }

    @Serial
    Object writeReplace() {
        return SerialForm.ofView(storedAs, Objects.requireNonNull(owner));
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
