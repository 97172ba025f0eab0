package dev.sherwood.robinhood.internal.objects;

import dev.sherwood.robinhood.internal.core.InHash;
import dev.sherwood.robinhood.internal.segment.Hash;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One segment of a map of objects: an array of <em>names</em> and one of references, with one index for both. A name
 * is a {@code long} key, or a hash code. What a slot <em>holds</em> is null if it has no key, and otherwise stands for
 * all the entries of its name. Invariants:
 *
 * <ol>
 *   <li><b>One CAS binds a slot to a name, for the life of the leaf.</b> Probing is linear, so a name has one slot, and
 *       a probe needs no validation.
 *   <li><b>Every write is one CAS on what a slot holds, and follows a read of {@link #closing} as false</b>, which
 *       itself follows the reads of the binding and of what the CAS expects.
 *   <li><b>A rebuild sets {@code closing}, and then swaps what each bound slot holds for a {@link Frozen}.</b> So no
 *       CAS expects one of those, and whoever binds a slot that the rebuild has passed writes nothing in it.
 * </ol>
 *
 * <p>These rest on one order of all the accesses, so each is volatile.
 */
public abstract sealed class Leaf permits LongLeaf, CodeLeaf {
    /** What a search returns if it misses in a leaf whose slots are all bound. */
    static final int NO_ROOM = Integer.MIN_VALUE;

    /** What stands for a value, or for what a slot is to hold, if the caller has to look again. */
    static final Object RETRY = new Object();

    static final VarHandle REFS = MethodHandles.arrayElementVarHandle(Object[].class);
    private static final VarHandle CLAIMS;

    static {
        try {
            CLAIMS = MethodHandles.lookup().findVarHandle(Leaf.class, "claims", int.class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    final @Nullable Object[] refs;
    final int capacity;
    final byte depth;
    volatile boolean closing;
    volatile int claims;

    // These belong to Census. Nothing that is correct rests on them, so they may lose updates.
    int bindsBeforeLook;
    int removalsBeforeLook;
    byte sampleBits;
    boolean hasRemovals;

    Leaf(int capacity, int references, int depth) {
        this.capacity = capacity;
        this.depth = (byte) depth;
        refs = new Object[references];
    }

    /** By depth, the leaves that stand for every one with no keys. Being closed, they are replaced, never written. */
    static Leaf[] unusedLeaves(IntFunction<Leaf> ofDepth) {
        Leaf[] leaves = new Leaf[Hash.DIRECTORY_BITS + 1];
        for (int depth = 0; depth < leaves.length; depth++) {
            leaves[depth] = ofDepth.apply(depth);
            leaves[depth].closing = true;
        }
        return leaves;
    }

    /** The shared leaf of this kind for a depth. */
    abstract Leaf unused(int depth);

    /** An empty leaf of this kind. It still needs {@link Census#start}. */
    abstract Leaf another(int capacity, int depth);

    abstract int slots();

    abstract int valueIndex(int slot);

    /** A name's slot, or the complement of the unbound slot at which it belongs, or {@link #NO_ROOM}. */
    final int seek(long name, long hash) {
        return seekFrom(home(hash), name);
    }

    final int seekFrom(int home, long name) {
        if (name == 0) {
            return capacity;
        }
        int slot = home;
        do {
            long bound = nameAt(slot);
            if (bound == name) {
                return slot;
            }
            if (bound == 0) {
                return ~slot;
            }
            slot = slot + 1 == capacity ? 0 : slot + 1;
        } while (slot != home);
        return NO_ROOM;
    }

    abstract long nameAt(int slot);

    abstract boolean bind(int slot, long name);

    /** Counts with plain reads, so under writers it is an estimate. */
    abstract int countBound();

    // The next five are as they are where the name is the key, so that every value is bare.

    /** The key of a bare value that was read from a slot, or null if that has since been removed or boxed. */
    @Nullable
    Object bareKey(int slot) {
        return InHash.KEY;
    }

    void setBareKey(int slot, @Nullable Object key) {}

    /** A key's value within what a slot held, or {@link #RETRY}. */
    @Nullable
    Object valueIn(int slot, Object held, Object key) {
        return held;
    }

    /** What a slot is to hold once a key's value goes from the old one to another, or {@link #RETRY}. */
    @Nullable
    Object changed(int slot, @Nullable Object held, Object key, @Nullable Object old, @Nullable Object value) {
        return value;
    }

    /** Whether such a change ends the time of a bare value. After a box, the key may be that of an add in flight. */
    boolean endsBare(@Nullable Object held, @Nullable Object old, @Nullable Object next) {
        return false;
    }

    /** Copies a frozen slot into a free one of this leaf, which is not yet shared. */
    abstract void take(int slot, long name, Object held, Leaf old, int from);

    final boolean isUnused() {
        return this == unused(depth);
    }

    /** A bit for each of up to 64 slots, set if it is bound. A slot after the others is so from the start. */
    final long boundAmong(int from, int to) {
        long bound = 0;
        for (int slot = to - 1; slot >= from; slot--) {
            bound = 2 * bound + (slot == capacity ? 1 : isNonZero(nameAt(slot)));
        }
        return bound;
    }

    /** One or zero, with no branch, since whether a slot is bound cannot be predicted. */
    static int isNonZero(long bits) {
        return (int) ((bits | -bits) >>> (Long.SIZE - 1));
    }

    final int home(long hash) {
        return (int) (((hash >>> Integer.SIZE) * capacity) >>> Integer.SIZE);
    }

    final @Nullable Object held(int slot) {
        return (Object) REFS.getVolatile(refs, valueIndex(slot));
    }

    final boolean swap(int slot, @Nullable Object held, @Nullable Object next) {
        return REFS.compareAndSet(refs, valueIndex(slot), held, next);
    }

    /** Freezes a bound slot of a closing leaf, and returns what it took from there, or the token that it found. */
    final @Nullable Object freeze(int slot, Frozen token) {
        while (true) {
            Object held = held(slot);
            if (held instanceof Frozen) {
                return held;
            }
            token.remember(slot, held);
            if (swap(slot, held, token)) {
                return held;
            }
        }
    }

    /** A bit for each of up to 32 slots, set if it holds anything. That cannot be predicted, so no branch asks. */
    final int heldAmong(int from, int to) {
        int held = 0;
        for (int slot = to - 1; slot >= from; slot--) {
            held = 2 * held + (refs[valueIndex(slot)] == null ? 0 : 1);
        }
        return held;
    }

    /**
     * Fetches the classes of what some bound slots of a closing leaf hold. A freeze needs each, and its CAS would keep
     * those cache misses from overlapping.
     */
    final void warm(int from, long bound) {
        int boxes = 0;
        for (long left = bound; left != 0; left &= left - 1) {
            int slot = from + Long.numberOfTrailingZeros(left);
            boxes += Objects.requireNonNullElse(refs[valueIndex(slot)], this) instanceof Box ? 1 : 0;
        }
        // This field no longer matters. Unless the count is used, the compiler drops the reads.
        removalsBeforeLook = boxes;
    }

    /** Counts the slots that hold anything, with plain reads. */
    final int countHeld() {
        boolean isOpen = !closing;
        int count = 0;
        for (int slot = 0, slots = slots(); slot < slots; slot++) {
            Object held = refs[valueIndex(slot)];
            count += (isOpen ? held : Frozen.thaw(held, slot)) == null ? 0 : 1;
        }
        return count;
    }

    final boolean claim(int count) {
        return CLAIMS.compareAndSet(this, count, count + 1);
    }
}
