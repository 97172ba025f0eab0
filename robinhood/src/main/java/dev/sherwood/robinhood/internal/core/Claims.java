package dev.sherwood.robinhood.internal.core;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * A tree whose leaves are rebuilt by one thread while the others wait, but only for a bounded time.
 *
 * <p>Invariant: <b>a claim gives no right.</b> Any thread may still copy the leaf and race to publish, so nothing
 * that is correct rests on it. A thread that has waited its time takes the next claim, and fails to only if another
 * thread has just done so. Whoever takes one goes on to the end without waiting again, so the table stays lock-free.
 */
public abstract class Claims extends Tree {
    /** A rebuild takes about as long as one spin for every two slots. This waits for some four rebuilds. */
    private static final int SPINS_PER_SLOT = 2;

    private static final int SPINS_PER_CHECK = 8;
    /** The builder may have lost its core, and need ours. */
    private static final int CHECKS_PER_YIELD = 128;

    /** A writer that meets a frozen leaf may rebuild it first. Freezing again without end could starve them both. */
    public static final int TRIES = 3;

    /**
     * The way to {@link #rebuildNow}. It is not final, so that the compiler cannot inline through it. Otherwise each
     * place in a write that may rebuild gets a copy of all that code, and the write runs slowly for the seconds that
     * compiling it takes.
     */
    private static MethodHandle rebuilder;

    static {
        try {
            MethodType type = MethodType.methodType(void.class, Object.class, long.class);
            rebuilder = MethodHandles.lookup().findVirtual(Claims.class, "rebuildNow", type);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    protected Claims(long seed, Object[] sharedHints) {
        super(seed, sharedHints);
    }

    protected abstract int capacityOf(Object leaf);

    /** The number of claims on a leaf so far. */
    public abstract long claimsOn(Object leaf);

    /** Takes the claim that follows so many, unless another thread has. A small leaf may be free to all. */
    public abstract boolean claim(Object leaf, long claims);

    /** Makes a leaf's successor, freezes the leaf, and races to publish. */
    protected abstract void rebuildClaimed(Object leaf, long hash);

    /** The shared leaf that has no keys, for a place at this depth. */
    public abstract Object unusedLeaf(int depth);

    /** Removes a leaf's keys and puts the unused one in its place, and returns false if a rival has kept any. */
    protected abstract boolean clearLeaf(Object leaf, long hash);

    /** The leaf that a caller of {@link #rebuild} means, which may have given only a part of it. */
    protected Object leafWith(Object seen, long hash) {
        return seen;
    }

    /** Lets a thread do its part in another's rebuild, and returns whether it may then wait for that to end. */
    protected boolean assist(Object leaf, long hash) {
        return true;
    }

    /** A rebuild that only saves memory. */
    public final void tryRebuild(Object leaf, long hash) {
        try {
            rebuild(leaf, hash);
        } catch (OutOfMemoryError | IllegalStateException e) {
            // There was no memory, or no K-CAS descriptor. A later write will try again.
        }
    }

    /** Replaces a leaf with one that suits its keys, or sees another thread do so. */
    public final void rebuild(Object leaf, long hash) {
        try {
            rebuilder.invokeExact(this, leaf, hash);
        } catch (Throwable e) {
            throw Claims.<RuntimeException>unchanged(e);
        }
    }

    /** Throws what came through a handle, which from a Kotlin key's methods may be a checked exception. */
    @SuppressWarnings("unchecked")
    public static <E extends Throwable> RuntimeException unchanged(Throwable thrown) throws E {
        throw (E) thrown;
    }

    @SuppressWarnings("UnusedMethod") // The handle calls it.
    private void rebuildNow(Object seen, long hash) {
        Object leaf = leafWith(seen, hash);
        long claims = 0;
        while (currentLeaf(hash) == leaf) {
            if (claim(leaf, claims)) {
                rebuildClaimed(leaf, hash);
                return;
            }
            claims = claimsOn(leaf);
            if (assist(leaf, hash)) {
                awaitReplacement(leaf, hash);
            }
        }
    }

    /**
     * Claims a leaf, for a write that will replace it with other contents. It first gives a rebuild that is under
     * way a bounded time, and returns false if that ends. It needs no memory.
     */
    protected final boolean claimInTurn(Object leaf, long hash) {
        long claims = claimsOn(leaf);
        if (claims > 0 && awaitReplacement(leaf, hash)) {
            return false;
        }
        claim(leaf, claims);
        return true;
    }

    /** Waits a bounded time for a leaf to be replaced, and returns whether it was. */
    private boolean awaitReplacement(Object leaf, long hash) {
        int checks = capacityOf(leaf) * SPINS_PER_SLOT / SPINS_PER_CHECK;
        for (int check = 1; check <= checks; check++) {
            if (currentLeaf(hash) != leaf) {
                return true;
            }
            pause(check);
        }
        return false;
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed rests on the yield.
    private static void pause(int check) {
        if (check % CHECKS_PER_YIELD == 0) {
            Thread.yield();
        }
        for (int spin = 0; spin < SPINS_PER_CHECK; spin++) {
            Thread.onSpinWait();
        }
    }

    /**
     * Replaces a frozen leaf with a leaf or branch that has so many more keys, or fewer. Its CAS is the linearization
     * point of every difference between them. It returns false if another thread was first. If it runs out of memory,
     * nothing has changed.
     */
    public final boolean publish(Object leaf, long hash, Object successor, int gained) {
        if (gained > 0) {
            arrive(gained);
        }
        boolean won = replace(leaf, hash, successor);
        int departures = won ? -gained : gained;
        if (departures > 0) {
            depart(departures);
        }
        return won;
    }

    /**
     * Empties the table a leaf at a time, and returns false if it gave up on one, whose keys the caller must then
     * remove one by one. It needs no memory. Room that the table reserves comes back at once if the heap can spare it,
     * and otherwise with each leaf's next key.
     */
    protected final boolean clearLeaves(boolean reserves) {
        boolean refills = reserves && Heap.spare() > 0;
        boolean complete = true;
        for (int position = 0, losses = 0; position < POSITIONS; ) {
            long hash = hashAt(position);
            Object leaf = currentLeaf(hash);
            Object unused = unusedLeaf(depthOf(leaf));
            boolean done = leaf == unused || clearLeaf(leaf, hash);
            if (done && refills) {
                tryRebuild(unused, hash);
            }
            if (done || ++losses == TRIES) {
                complete &= done;
                position += span(leaf);
                losses = 0;
            }
        }
        return complete;
    }
}
