package dev.sherwood.robinhood.internal.once;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Condition;
import dev.sherwood.robinhood.internal.table.EntryTable;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One call's turn to make the value of a key. The map itself knows nothing of it, so nobody else waits, and a small map
 * needs no field for it.
 *
 * <p>Invariant: <b>for one key of one map, at most one flight has begun and not ended.</b> A flight looks for the value
 * once it has begun, and stores its own before it ends, so no function runs for a key that an earlier one has filled.
 */
public final class Flight {
    /** The flights of all maps. Two are equal if they are for one key. */
    private static final EntryTable<Flight> UNDER_WAY = new EntryTable<>(Sizing.of(Layout.OBJECT_ENTRIES, 0));

    // The first two are null once it has ended, so that a flight that could not be removed pins neither.
    private volatile @Nullable Object map;
    private volatile @Nullable Object key;
    private final int hashCode;
    private final @Nullable Flight outer;
    private final Queue<Runnable> waiters = new ConcurrentLinkedQueue<>();
    private volatile boolean hasEnded;

    /** The map is compared by identity. The outer flight is the one whose context the calling coroutine has. */
    public Flight(Object map, Object key, @Nullable Flight outer) {
        this.outer = outer;
        this.map = map;
        this.key = key;
        hashCode = 31 * System.identityHashCode(map) + key.hashCode();
    }

    /** Gets or makes a value, parking while another call makes it. The entries are the map's, or a view of them. */
    public static <K, V> V getOrCreate(
            Object map, ConcurrentMap<K, V> entries, K key, Function<? super K, ? extends V> function) {
        while (true) {
            Flight flight = new Flight(map, key, null);
            Flight rival;
            Visit visit = null;
            try {
                rival = flight.begin();
                if (rival == null) {
                    visit = Visit.begin(flight);
                    V present = entries.get(key);
                    return present != null ? present : store(entries, key, function.apply(key));
                }
            } finally {
                // First, since a call could overflow the stack. Whoever meets this flight next will finish ending it.
                flight.hasEnded = true;
                if (visit != null) {
                    visit.end();
                }
                flight.end();
            }
            if (!rival.hasEnded && Visit.of(rival) != null) {
                throw recursiveUpdate();
            }
            rival.await();
            V made = entries.get(key);
            if (made != null) {
                return made;
            }
        }
    }

    /** Returns the value that the key then has, which is another if a plain write was first. */
    public static <K, V> V store(ConcurrentMap<K, V> entries, K key, @Nullable V made) {
        V value = Objects.requireNonNull(made, "the function returned null");
        V earlier = entries.putIfAbsent(key, value);
        return earlier == null ? value : earlier;
    }

    /**
     * Takes the key's turn and returns null, or returns the flight that has it.
     *
     * @throws IllegalStateException if that is an outer flight of this one
     */
    public @Nullable Flight begin() {
        Flight rival = UNDER_WAY.write(UNDER_WAY.hash(hashCode), this, Condition.IF_ABSENT, null, this);
        if (rival != null && rival.hasEnded) {
            rival.end();
            return rival;
        }
        if (rival != null && isWithin(rival)) {
            throw recursiveUpdate();
        }
        return rival;
    }

    /** Whether this is the other flight, or was begun in its function's context. */
    @SuppressWarnings("ReferenceEquality") // Equal flights are different calls.
    boolean isWithin(Flight other) {
        Flight flight = this;
        while (flight != null && flight != other) {
            flight = flight.outer;
        }
        return flight != null;
    }

    boolean hasEndedWithAllOuter() {
        Flight flight = this;
        while (flight != null && flight.hasEnded) {
            flight = flight.outer;
        }
        return flight == null;
    }

    public static IllegalStateException recursiveUpdate() {
        return new IllegalStateException("recursive update: a function asks for the key whose value it is making");
    }

    /** Gives up the key's turn, if this flight has it, and wakes the waiters. Anyone may call it again. */
    public void end() {
        hasEnded = true;
        // From here it equals no other flight, so its removal calls no method of a key, which might throw.
        map = null;
        key = null;
        try {
            UNDER_WAY.write(UNDER_WAY.hash(hashCode), this, Condition.IF_SAME, this, null);
        } catch (OutOfMemoryError e) {
            // The value may have been stored, so this must not fail. The flight stays, and does no harm.
        } finally {
            wake();
        }
    }

    private void wake() {
        for (Runnable waiter = waiters.poll(); waiter != null; waiter = waiters.poll()) {
            try {
                waiter.run();
            } catch (RuntimeException | OutOfMemoryError e) {
                // A waiter's broken dispatcher must harm neither the other waiters nor the call that is ending.
            }
        }
    }

    /** Runs an action once, when this flight has ended. The action must only hand work to another thread. */
    public void whenEnded(Runnable waiter) {
        waiters.add(waiter);
        if (hasEnded) {
            wake();
        }
    }

    public void forget(Runnable waiter) {
        waiters.remove(waiter);
    }

    private void await() {
        Thread thread = Thread.currentThread();
        whenEnded(() -> LockSupport.unpark(thread));
        boolean interrupted = false;
        while (!hasEnded) {
            LockSupport.park(this);
            // An interrupted thread would not park again.
            interrupted |= Thread.interrupted();
        }
        if (interrupted) {
            thread.interrupt();
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (other == this || !(other instanceof Flight flight)) {
            return other == this;
        }
        Object own = key;
        Object theirs = flight.key;
        return own != null && theirs != null && flight.map == map && (own == theirs || own.equals(theirs));
    }

    @Override
    public int hashCode() {
        return hashCode;
    }
}
