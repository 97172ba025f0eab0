package dev.sherwood.robinhood.internal.objects;

import static dev.sherwood.robinhood.internal.objects.Leaf.RETRY;

import dev.sherwood.robinhood.internal.core.Claims;
import dev.sherwood.robinhood.internal.core.InHash;
import dev.sherwood.robinhood.internal.core.Reentry;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The maps whose values are objects. A key keeps its slot until its {@link Leaf} is rebuilt. A write is linearized at
 * its one CAS, and a read at its read of the slot. A key's methods and a caller's function run with nothing held.
 *
 * <p>A key is given as its name and itself, which for a {@code long} is {@link InHash#KEY}. Null stands for absence.
 *
 * @param <V> the type of the values
 */
public abstract class EntryTable<V> extends Flights {
    /** The load of a map that starts with known entries: the middle of the range that a growing map moves through. */
    private static final double COPY_LOAD = 0.55;

    /** A smaller leaf is quicker to copy than to wait for. An unused one is smaller. */
    private static final int CLAIMED_FROM = 512;

    /** The way to {@link #persist}, which keeps it out of its callers as {@link Claims} does a rebuild. */
    private static MethodHandle persister;

    static {
        Class<?> any = Object.class;
        MethodType type = MethodType.methodType(any, long.class, any, Condition.class, any, any, Flight.class);
        try {
            persister = MethodHandles.lookup().findVirtual(EntryTable.class, "persist", type);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    final Room room;

    @SuppressWarnings("this-escape") // It calls only final methods.
    EntryTable(Room room, long seed, Object[] sharedHints) {
        super(seed, sharedHints);
        this.room = room;
        if (room.allocatesAtOnce()) {
            plant(room);
            spreadCount();
        }
    }

    public final double maxLoad() {
        return room.maxLoad();
    }

    /** Gives a new map that reserves nothing the slots for so many keys. */
    public final void expect(int keys) {
        if (keys > 0) {
            plant(keys > room.most(room.smallest()) ? Room.reserving(keys, COPY_LOAD, room.maxLoad()) : room);
        }
    }

    private void plant(Room plan) {
        Leaf unused = (Leaf) top();
        Object[] roots = new Object[1 << plan.rootDepth()];
        for (int root = 0; root < roots.length; root++) {
            roots[root] = Census.start(room, unused.another(plan.floor(plan.rootDepth()), plan.rootDepth()), 0);
        }
        widenHints(plan.rootDepth());
        replace(unused, 0, roots.length == 1 ? roots[0] : roots);
    }

    /** The leaf for a hash, or a closed one that used to be. A map of one leaf has no hints. */
    abstract Leaf leaf(long hash);

    /** A key's value. The caller's class of table tells the compiler the class of the leaf. */
    public final @Nullable V find(long name, Object key) {
        long hash = hash(name);
        Leaf leaf = leaf(hash);
        int slot = leaf.seek(name, hash);
        Object held = slot < 0 ? null : leaf.held(slot);
        Object value = leaf.closing ? RETRY : held == null ? null : leaf.valueIn(slot, held, key);
        return value != RETRY ? typed(value) : slowly(name, key, Condition.IF_ABSENT, null, null, null);
    }

    @SuppressWarnings("unchecked") // Only a V is ever put.
    final @Nullable V typed(@Nullable Object value) {
        return (V) value;
    }

    /** Sets a key's value if the condition allows, and either way returns the value that it had. */
    public final @Nullable V write(
            long name, Object key, Condition condition, @Nullable Object expected, @Nullable V value) {
        long hash = hash(name);
        Object old = attempt(leaf(hash), hash, name, key, condition, expected, value);
        return old != RETRY ? typed(old) : slowly(name, key, condition, expected, value, null);
    }

    /** One try at a write, which changes no leaf but the given one, and only if that is open and has room. */
    private @Nullable Object attempt(
            Leaf leaf,
            long hash,
            long name,
            Object key,
            Condition condition,
            @Nullable Object expected,
            @Nullable Object value) {
        int found = leaf.seek(name, hash);
        Object held = found < 0 ? null : leaf.held(found);
        Object old = leaf.closing ? RETRY : held == null ? null : leaf.valueIn(found, held, key);
        if (old == RETRY || !condition.changes(old, expected, value)) {
            return old;
        }
        Reentry.refuse(this, name, key);
        boolean binds = found < 0;
        int slot = binds ? ~found : found;
        Object next = binds ? value : leaf.changed(slot, held, key, old, value);
        if (binds ? !Census.bind(leaf, found, name) || leaf.closing : next == RETRY) {
            return RETRY;
        }
        if (old == null) {
            arrive(1);
        }
        if (binds) {
            leaf.setBareKey(slot, key);
        }
        boolean done = leaf.swap(slot, held, next);
        if (binds ? !done : done && leaf.endsBare(held, old, next)) {
            leaf.setBareKey(slot, null);
        }
        if (done ? value == null : old == null) {
            int ticket = depart(1);
            if (done && Census.isSparse(room, leaf, ticket)) {
                tryRebuild(leaf, hash);
            }
        }
        return done ? old : RETRY;
    }

    /** A write, or with nothing to change a lookup, in any state of the map. A spoiled flight only looks. */
    final @Nullable V slowly(
            long name,
            Object key,
            Condition condition,
            @Nullable Object expected,
            @Nullable Object value,
            @Nullable Flight flight) {
        try {
            return typed((Object) persister.invokeExact(this, name, key, condition, expected, value, flight));
        } catch (Throwable e) {
            throw Claims.<RuntimeException>unchanged(e);
        }
    }

    /** Each retry follows another thread's step, or this one's rebuild. */
    @SuppressWarnings("UnusedMethod") // The handle calls it.
    private @Nullable Object persist(
            long name,
            Object key,
            Condition condition,
            @Nullable Object expected,
            @Nullable Object wanted,
            @Nullable Flight flight) {
        long hash = hash(name);
        while (true) {
            Leaf leaf = (Leaf) recheck(hash);
            Object value = flight != null && flight.isSpoiled ? null : wanted;
            Object old = attempt(leaf, hash, name, key, condition, expected, value);
            if (old != RETRY) {
                return old;
            }
            boolean isClosed = leaf.closing;
            if (isClosed) {
                // What a closed leaf holds is the truth until that is replaced.
                int slot = leaf.seek(name, hash);
                Object held = slot < 0 ? null : Frozen.thaw(leaf.held(slot), slot);
                old = currentLeaf(hash) != leaf ? RETRY : held == null ? null : leaf.valueIn(slot, held, key);
                if (old != RETRY && !condition.changes(old, expected, value)) {
                    return old;
                }
            }
            if (isClosed ? old != RETRY : value != null && Census.isFull(room, leaf)) {
                rebuild(leaf, hash);
            }
        }
    }

    /** Removes a key, and any value that is being made for it. It returns the value that the key had. */
    public final @Nullable V remove(long name, Object key) {
        spoil(name, key);
        return write(name, key, Condition.ALWAYS, null, null);
    }

    /** Sets or removes a key's value if it equals the expected one, and returns whether it did. */
    public final boolean replaceEqual(long name, Object key, Object expected, @Nullable V value) {
        for (Object seen = find(name, key); seen != null && (seen == expected || expected.equals(seen)); ) {
            Object witness = write(name, key, Condition.IF_SAME, seen, value);
            if (witness == seen) {
                return true;
            }
            seen = witness;
        }
        return false;
    }

    /**
     * Gives a key the value that a function makes of its present one, if the condition allows, and returns the value
     * that it is left with. The function runs again only if the entry has changed.
     */
    @SuppressWarnings("try") // A watch has only to be closed.
    public final @Nullable V compute(
            long name, Object key, Condition condition, Function<@Nullable V, @Nullable V> function) {
        for (long defeats = 0; ; Reentry.pause(defeats++)) {
            V seen = find(name, key);
            if (!condition.allows(seen, null)) {
                return seen;
            }
            V result;
            try (Reentry watch = Reentry.watch(defeats, this, name, key)) {
                result = function.apply(seen);
            }
            if (result == null && condition != Condition.IF_ABSENT) {
                spoil(name, key);
            }
            if (write(name, key, Condition.IF_SAME, seen, result) == seen) {
                return result;
            }
        }
    }

    public final @Nullable V merge(
            long name, Object key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        Objects.requireNonNull(value, "value");
        Objects.requireNonNull(function, "function");
        return compute(name, key, Condition.ALWAYS, old -> old == null ? value : function.apply(old, value));
    }

    /** Removes every key that stays throughout, and every value that is being made. */
    public final void removeEveryKey() {
        // A flight may be about to store in a leaf that has no keys yet, and closing that stops it.
        if ((spoilAll() || !hasNoKeys()) && !clearLeaves(room.allocatesAtOnce())) {
            for (EntryCursor entry = new EntryCursor(this); entry.advance(); ) {
                write(entry.longKey(), entry.bareKey(), Condition.ALWAYS, null, null);
            }
        }
    }

    @Override
    protected final boolean clearLeaf(Object leaf, long hash) {
        return claimInTurn(leaf, hash) && Succession.clear(this, (Leaf) leaf, hash);
    }

    @Override
    public final Object unusedLeaf(int depth) {
        return leaf(0).unused(depth);
    }

    @Override
    public final int depthOf(Object leaf) {
        return ((Leaf) leaf).depth;
    }

    @Override
    protected final int capacityOf(Object leaf) {
        return ((Leaf) leaf).capacity;
    }

    @Override
    public final long claimsOn(Object leaf) {
        return ((Leaf) leaf).claims;
    }

    @Override
    public final boolean claim(Object leaf, long claims) {
        return capacityOf(leaf) < CLAIMED_FROM || ((Leaf) leaf).claim((int) claims);
    }

    @Override
    protected final void rebuildClaimed(Object leaf, long hash) {
        Succession.rebuild(this, (Leaf) leaf, hash);
    }
}
