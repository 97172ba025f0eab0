package dev.sherwood.robinhood.internal.objects;

import dev.sherwood.robinhood.internal.core.InHash;
import dev.sherwood.robinhood.internal.core.Owners;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One call that has missed a key, and makes its value or waits for it.
 *
 * <p>Invariant: <b>a function runs only in the flight that has its key's {@link Turn}.</b> That flight looks for the
 * value first, and stores its own before it ends, so no function runs for a key that an earlier one has filled.
 */
@SuppressWarnings("ReferenceEquality") // A flight is one call.
public final class Flight {
    static {
        // This does nothing but link the call, which is otherwise first made after a write.
        LockSupport.unpark(null);
    }

    /** Its caller sets this before {@link #end}, since any call could overflow the stack. That frees the turn. */
    public volatile boolean hasEnded;

    // These belong to Flights.
    final long name;
    final Object key;
    volatile boolean isSpoiled;
    volatile boolean isStoring;

    // These belong to Turn.
    volatile @Nullable Flight older;

    @Nullable
    Flight newer;

    private final EntryTable<?> map;
    private final @Nullable Flight outer;
    private volatile @Nullable Runnable waker;
    private @Nullable Turn turn;
    private boolean hasValueForAll;

    private Flight(EntryTable<?> map, long name, Object key, @Nullable Flight outer) {
        this.map = map;
        this.name = name;
        this.key = key;
        this.outer = outer;
    }

    /** A flight for a key of a map of objects. The outer flight is the one whose context the caller has. */
    public static Flight of(Object map, Object key, @Nullable Flight outer) {
        EntryTable<?> table = (EntryTable<?>) Objects.requireNonNull(Owners.tableOf(map));
        return table instanceof LongTable
                ? new Flight(table, (Long) key, InHash.KEY, outer)
                : new Flight(table, ObjectTable.nameOf(key), key, outer);
    }

    /** Gets or makes a value, parking while another call makes it. */
    public static <V> V getOrCreate(EntryTable<V> map, long name, Object key, Supplier<? extends V> function) {
        Flight flight = new Flight(map, name, key, null);
        Visit visit = null;
        try {
            V made = map.typed(flight.awaitValueOrTurn());
            if (made != null) {
                return made;
            }
            visit = Visit.begin(flight);
            V present = flight.find();
            return present != null ? present : flight.store(function.get());
        } finally {
            flight.hasEnded = true;
            flight.end();
            if (visit != null) {
                visit.end();
            }
        }
    }

    /** Returns null once the flight has the turn. */
    private @Nullable Object awaitValueOrTurn() {
        Thread thread = Thread.currentThread();
        Runnable unpark = () -> LockSupport.unpark(thread);
        boolean interrupted = false;
        try {
            for (Flight rival = begin(unpark); rival != null; rival = begin(unpark)) {
                if (Visit.of(rival) != null) {
                    throw recursiveUpdate();
                }
                LockSupport.park(this);
                // An interrupted thread would not park again.
                interrupted |= Thread.interrupted();
                Object made = find();
                if (made != null) {
                    return made;
                }
            }
            return null;
        } finally {
            if (interrupted) {
                thread.interrupt();
            }
        }
    }

    /**
     * Takes the key's turn and returns null, or waits in line and returns the flight that has it. The waker then says
     * when to try again. It may be run more than once, and must only hand work to another thread.
     *
     * @throws IllegalStateException if an outer flight has the turn
     */
    public @Nullable Flight begin(Runnable waker) {
        this.waker = waker;
        Flight holder = turn == null ? null : turn.take(this);
        while (holder == null) {
            turn = map.turnOf(name, key);
            holder = turn.take(this);
        }
        if (holder == this) {
            return null;
        }
        if (isWithin(holder)) {
            throw recursiveUpdate();
        }
        return holder;
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // A map has only what its flights make.
    public <V> @Nullable V find() {
        V value = (V) map.find(name, key);
        hasValueForAll = value != null && turn != null && turn.holder == this;
        return value;
    }

    /** Returns the value for the flight's caller, which is another if a plain write was first. */
    @SuppressWarnings("unchecked") // As for find.
    public <V> V store(@Nullable V made) {
        V value = Objects.requireNonNull(made, "the function returned null");
        isStoring = true;
        Object earlier = map.slowly(name, key, Condition.IF_ABSENT, null, value, this);
        hasValueForAll = earlier != null || !isSpoiled;
        return earlier == null ? value : (V) earlier;
    }

    /** Leaves the turn or the line, and wakes whoever is next. */
    public void end() {
        if (turn != null && turn.leave(this, hasValueForAll)) {
            map.forget(turn);
        }
    }

    /** Returns false if the flight cannot be told to try again. */
    boolean wake() {
        try {
            Objects.requireNonNull(waker).run();
            return true;
        } catch (RuntimeException | OutOfMemoryError e) {
            // A waiter's broken dispatcher must harm neither the other waiters nor the call that is ending.
            return false;
        }
    }

    /** Whether this is the other flight, or was begun in its function's context. */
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
}
