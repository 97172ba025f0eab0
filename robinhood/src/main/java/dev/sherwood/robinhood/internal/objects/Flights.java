package dev.sherwood.robinhood.internal.objects;

import dev.sherwood.robinhood.internal.core.Claims;
import dev.sherwood.robinhood.internal.core.InHash;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Flight}s of one map. Their {@link Turn}s are kept beside its leaves, so they outlast puts, rebuilds and a
 * {@code clear}, and go to the collector with their map.
 *
 * <p>A removal <em>spoils</em> its key's flight. Invariant: <b>once a removal has returned, no function that began
 * before it has its value stored.</b> A flight announces that it is storing, picks a leaf, checks that it is not
 * spoiled, and then tries a write that can change only that leaf. A removal spoils, and then has the leaf replaced if
 * the flight is storing. So that write either fails, or lands before the removal looks for the key.
 */
public abstract class Flights extends Claims {
    private static final VarHandle UNDER_WAY;

    static {
        try {
            UNDER_WAY = MethodHandles.lookup().findVarHandle(Flights.class, "underWay", Bucket.class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    /** Each turn is its own key and value. It is null if there are none, so a map at rest pays for this field only. */
    private volatile @Nullable Bucket underWay;

    Flights(long seed, Object[] sharedHints) {
        super(seed, sharedHints);
    }

    /** A key's turn, which is added if it has no open one. */
    final Turn turnOf(long name, Object key) {
        Turn fresh = new Turn(name, key);
        while (true) {
            Bucket all = underWay;
            if (all != null && all.get(fresh) instanceof Turn known) {
                return known;
            }
            if (UNDER_WAY.compareAndSet(this, all, (all == null ? Bucket.EMPTY : all).with(fresh, fresh))) {
                return fresh;
            }
        }
    }

    final void forget(Turn closed) {
        try {
            for (Bucket all = underWay; all != null; all = underWay) {
                Bucket rest = all.with(closed, null);
                if (rest == all || UNDER_WAY.compareAndSet(this, all, rest.size() == 0 ? null : rest)) {
                    return;
                }
            }
        } catch (OutOfMemoryError e) {
            // A value may have been stored, so this must not fail. The turn stays, and does no harm.
        }
    }

    final void spoil(long name, Object key) {
        Bucket all = underWay;
        if (all != null && all.get(new Turn(name, key)) instanceof Turn turn) {
            spoil(turn.holder);
        }
    }

    /** For a removal of many keys that does not ask for each. A {@code long} key is boxed. */
    public final void spoilIf(Predicate<Object> isRemoved) {
        Bucket all = underWay;
        for (int index = 0; all != null && index < all.size(); index++) {
            Turn turn = (Turn) all.at(index).key();
            Object key = turn.key;
            if (key != null && isRemoved.test(key == InHash.KEY ? (Object) turn.name : key)) {
                spoil(turn.holder);
            }
        }
    }

    private void spoil(@Nullable Flight flight) {
        if (flight == null || flight.hasEnded) {
            return;
        }
        flight.isSpoiled = true;
        if (flight.isStoring) {
            long hash = hash(flight.name);
            rebuild(currentLeaf(hash), hash);
        }
    }

    /** Returns whether there were any, in which case the caller must have every leaf replaced. It needs no memory. */
    final boolean spoilAll() {
        Bucket all = underWay;
        for (int index = 0; all != null && index < all.size(); index++) {
            Flight flight = ((Turn) all.at(index).key()).holder;
            if (flight != null) {
                flight.isSpoiled = true;
            }
        }
        return all != null;
    }
}
