package dev.sherwood.robinhood.internal.core;

import dev.sherwood.robinhood.internal.segment.Hash;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Finds the <em>leaf</em> for a hash by its low bits. A leaf is whatever a table keeps for one segment of its keys.
 *
 * <p>The truth is a tree, whose nodes are leaves and branches. A branch is an {@code Object[]}, which no leaf
 * is. The top branch holds the roots, and every other two children. A leaf is replaced by one
 * CAS on its place in the tree, with another leaf or with a branch, and only when it is frozen. Branches are never
 * replaced. An old leaf links to nothing, so whoever holds one pins nothing else.
 *
 * <p>The flat array of <em>hints</em> is a cache of the tree, which saves the walk. Invariant: <b>each hint is, or once
 * was, the leaf for every hash that leads to it.</b> So a leaf that is not frozen is current, and a thread that finds a
 * frozen one asks the tree. An unused leaf is a valid hint in any table, so tiny tables share an array of that one.
 */
public abstract class Tree extends Count {
    /**
     * A <em>position</em> is a hash's directory bits reversed, so that each segment covers one aligned range of
     * positions. Segments split and never merge, so a boundary stays a boundary.
     */
    public static final int POSITIONS = 1 << Hash.DIRECTORY_BITS;

    private static final VarHandle NODES = MethodHandles.arrayElementVarHandle(Object[].class);
    private static final VarHandle TOP;
    private static final VarHandle HINTS;

    static {
        try {
            TOP = MethodHandles.lookup().findVarHandle(Tree.class, "top", Object.class);
            HINTS = MethodHandles.lookup().findVarHandle(Tree.class, "hints", Object[].class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    protected final long multiplier;
    private volatile Object top;

    // Its type must stay this loose. The C2 compiler of JDK 25 crashes on a VarHandle's CAS in an array that is either
    // a long[][] or an Object[][].
    private volatile Object[] hints;

    /** It starts as the one unused leaf of an array that tables share. */
    Tree(long seed, Object[] sharedHints) {
        multiplier = Hash.multiplier(seed);
        top = sharedHints[0];
        hints = sharedHints;
    }

    public static long randomSeed() {
        return ThreadLocalRandom.current().nextLong();
    }

    /** The seed of a table that hashes as this one does. */
    public final long seed() {
        return Hash.seed(multiplier);
    }

    public long hash(long key) {
        return Hash.of(key, multiplier);
    }

    public final long hash(byte[] key, int from, int to) {
        return Hash.of(key, from, to, multiplier);
    }

    /** What {@link Hash#key} needs to undo {@link #hash}. */
    public final long inverse() {
        return Hash.inverse(multiplier);
    }

    /** The number of low hash bits that lead to a leaf of this table. */
    public abstract int depthOf(Object leaf);

    /** The number of positions that a leaf of this table covers. */
    public final int span(Object leaf) {
        return POSITIONS >> depthOf(leaf);
    }

    /** A hash that leads to a position. */
    public static long hashAt(int position) {
        return Long.reverse(position) >>> (Long.SIZE - Hash.DIRECTORY_BITS);
    }

    /** The table's only leaf, or its top branch. */
    protected final Object top() {
        return top;
    }

    /** The leaf for a hash, or a frozen one that used to be. It is not for a table with a field of its own for hints. */
    public final Object hintedLeaf(long hash) {
        Object[] all = hints;
        // Acquire: see what the leaf's builder wrote.
        return (Object) NODES.getAcquire(all, (int) hash & (all.length - 1));
    }

    public final Object currentLeaf(long hash) {
        Object node = top;
        for (long bits = hash; node instanceof Object[] branch; ) {
            node = child(branch, (int) bits & (branch.length - 1));
            bits >>>= Integer.numberOfTrailingZeros(branch.length);
        }
        return node;
    }

    /** The leaf for a hash, for a thread that has had to try again. It mends the hint if that is stale. */
    public final Object recheck(long hash) {
        Object[] all = hints();
        refresh(all, (int) hash & (all.length - 1));
        return currentLeaf(hash);
    }

    private static Object child(Object[] nodes, int index) {
        return (Object) NODES.getVolatile(nodes, index);
    }

    private static boolean replaceChild(Object[] nodes, int index, Object expected, Object updated) {
        return NODES.compareAndSet(nodes, index, expected, updated);
    }

    protected final boolean replaceTop(Object expected, Object updated) {
        return TOP.compareAndSet(this, expected, updated);
    }

    /** Replaces a frozen leaf with a leaf or a branch, and returns false if someone else has. It needs no memory. */
    public final boolean replace(Object leaf, long hash, Object successor) {
        int depth = depthOf(leaf);
        if (depth == 0 ? !replaceTop(leaf, successor) : !replaceInBranch(leaf, hash, depth, successor)) {
            return false;
        }
        refreshAll(hints(), (int) hash & ((1 << depth) - 1), 1 << depth);
        return true;
    }

    private boolean replaceInBranch(Object leaf, long hash, int depth, Object successor) {
        Object[] parent = (Object[]) top;
        int child = (int) hash & (parent.length - 1);
        for (int level = Integer.numberOfTrailingZeros(parent.length); level < depth; level++) {
            parent = (Object[]) child(parent, child);
            child = (int) (hash >>> level) & 1;
        }
        return replaceChild(parent, child, leaf, successor);
    }

    // A table may keep its hints in a field of their exact type, which saves each lookup a cast.

    protected Object[] hints() {
        return hints;
    }

    protected boolean replaceHints(Object[] old, Object[] wider) {
        return HINTS.compareAndSet(this, old, wider);
    }

    /** Gives the table a hint for each leaf of this depth. It comes before such a leaf is published. */
    public final void widenHints(int depth) {
        for (Object[] old = hints(); old.length < 1 << depth; old = hints()) {
            Object[] wider = Arrays.copyOf(old, 1 << depth);
            for (int index = 0; index < wider.length; index++) {
                // Volatile: whoever finds this hint in the new array must also see the slots that it leads to.
                wider[index] = child(old, index & (old.length - 1));
            }
            if (replaceHints(old, wider)) {
                // A replacement during the copy may have mended only the old array, leaving a dead leaf pinned.
                refreshAll(wider, 0, 1);
            }
        }
    }

    private void refreshAll(Object[] all, int first, int step) {
        for (int index = first; index < all.length; index += step) {
            refresh(all, index);
        }
    }

    private void refresh(Object[] all, int index) {
        // An array of one hint is shared between tables.
        while (all.length > 1) {
            Object hint = child(all, index);
            Object leaf = currentLeaf(index);
            // A leaf deeper than an outdated array serves only some of the hashes that lead to this hint.
            if (hint == leaf || 1 << depthOf(leaf) > all.length) {
                return;
            }
            replaceChild(all, index, hint, leaf);
        }
    }
}
