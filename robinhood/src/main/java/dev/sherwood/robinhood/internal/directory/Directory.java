package dev.sherwood.robinhood.internal.directory;

import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Shelf;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Tally;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;

/**
 * Finds the segment for a hash, by its low bits.
 *
 * <p>The truth is a <em>tree</em>: eight roots, each a segment or a branch of two children. A segment is replaced by
 * one CAS on its place in the tree, with another segment or with a branch, and only when all its slots are frozen.
 * Branches are never replaced. An old segment links to nothing, so whoever holds one pins nothing else.
 *
 * <p>The flat array of <em>hints</em> is a cache of the tree, which saves the walk. Invariant: each hint is, or once
 * was, the segment for every hash that leads to it. So a slot that is not frozen proves its segment current, and
 * a thread that finds a frozen one asks the tree.
 *
 * <p>Both hold a segment as a <em>leaf</em>: its bare array, or in a table of objects the {@link Shelf} around it.
 */
public abstract class Directory {
    /** The words from a home that hold nearly every probe. */
    private static final int TOUCHED = 4;

    private static final VarHandle NODES = MethodHandles.arrayElementVarHandle(Object[].class);
    private static final VarHandle SEGMENTS = MethodHandles.arrayElementVarHandle(long[][].class);
    private static final VarHandle HINTS;

    static {
        try {
            HINTS = MethodHandles.lookup().findVarHandle(Directory.class, "hints", Object[].class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    private final Object[] roots = new Object[Slot.ROOTS];
    private volatile Object[] hints;

    protected Directory(Sizing sizing) {
        int depth = sizing.initialDepth();
        Object[] leaves = sizing.layout().hasShelves() ? new Shelf[1 << depth] : new long[1 << depth][];
        for (int prefix = 0; prefix < leaves.length; prefix++) {
            leaves[prefix] = sizing.reserved() == 0 ? sizing.unusedLeaf() : sizing.emptyLeaf(depth);
        }
        for (int root = 0; root < Slot.ROOTS; root++) {
            roots[root] = subtree(leaves, root, Slot.ROOT_BITS);
        }
        hints = leaves;
    }

    private static Object subtree(Object[] leaves, int prefix, int depth) {
        if (1 << depth == leaves.length) {
            return leaves[prefix];
        }
        return new Object[] {subtree(leaves, prefix, depth + 1), subtree(leaves, prefix | (1 << depth), depth + 1)};
    }

    public static long[] segmentOf(Object leaf) {
        return leaf instanceof long[] segment ? segment : ((Shelf) leaf).segment;
    }

    /** The segment for a hash, or a frozen one that used to be, in a table whose leaves are bare. */
    public final long[] hint(long hash) {
        // Casting the array, not its element, keeps the check off the path that waits for the hash.
        long[][] all = (long[][]) hints;
        // Acquire: see the slots that the segment's builder wrote.
        return (long[]) SEGMENTS.getAcquire(all, (int) hash & (all.length - 1));
    }

    /** The same in a table of objects. */
    public final Shelf hintedShelf(long hash) {
        Object[] all = hints;
        // Acquire: see the slots and entries that the shelf's builder wrote.
        return (Shelf) NODES.getAcquire(all, (int) hash & (all.length - 1));
    }

    /**
     * Brings the home slots of some hashes into cache, in a table whose leaves are bare. The loop is short and never
     * branches on what it reads, so many misses overlap. The reads race, which is harmless as their sum means nothing.
     */
    public final long touch(long[] hashes, int count, int step) {
        long[][] all = (long[][]) hints;
        long sum = 0;
        for (int i = 0; i < count; i++) {
            long[] segment = all[(int) hashes[i] & (all.length - 1)];
            int home = Segment.FIRST_SLOT + step * Segment.position(segment, Slot.fractionOfHash(hashes[i]));
            sum += segment[home] + segment[home + TOUCHED - 1];
        }
        return sum;
    }

    public final Object currentLeaf(long hash) {
        Object node = NODES.getVolatile(roots, (int) hash & (Slot.ROOTS - 1));
        for (int depth = Slot.ROOT_BITS; node instanceof Object[] branch; depth++) {
            node = NODES.getVolatile(branch, (int) (hash >>> depth) & 1);
        }
        return node;
    }

    /** The segment for a hash. */
    public final long[] current(long hash) {
        return segmentOf(currentLeaf(hash));
    }

    /** Returns whether a segment has been replaced, and if so mends the hint that led to it. */
    public final boolean isReplaced(long[] segment, long hash) {
        if (current(hash) == segment) {
            return false;
        }
        Object[] all = hints;
        refresh(all, (int) hash & (all.length - 1));
        return true;
    }

    /**
     * Replaces a frozen leaf with a leaf or a branch, unless someone else has. It needs no memory: see
     * {@link #prepareForDepth}.
     */
    public final void replace(Object leaf, long hash, Object successor) {
        int depth = Segment.depth(segmentOf(leaf));
        Object[] parent = roots;
        int child = (int) hash & (Slot.ROOTS - 1);
        for (int level = Slot.ROOT_BITS; level < depth; level++) {
            parent = (Object[]) NODES.getVolatile(parent, child);
            child = (int) (hash >>> level) & 1;
        }
        if (NODES.compareAndSet(parent, child, leaf, successor)) {
            refreshAll(hints, (int) hash & ((1 << depth) - 1), 1 << depth);
        }
    }

    /** Doubles the hints if need be. It comes before a split, so there is always a hint for each segment. */
    public final void prepareForDepth(int depth) {
        for (Object[] old = hints; old.length < 1 << depth; old = hints) {
            Object[] doubled = (Object[]) Array.newInstance(old.getClass().getComponentType(), 2 * old.length);
            for (int index = 0; index < doubled.length; index++) {
                // Acquire: whoever finds this hint in the new array must also see the slots that it leads to.
                doubled[index] = NODES.getAcquire(old, index & (old.length - 1));
            }
            if (HINTS.compareAndSet(this, old, doubled)) {
                // A replacement during the copy may have mended only the old array, leaving a dead segment pinned.
                refreshAll(doubled, 0, 1);
            }
        }
    }

    private void refreshAll(Object[] all, int first, int step) {
        for (int index = first; index < all.length; index += step) {
            refresh(all, index);
        }
    }

    private void refresh(Object[] all, int index) {
        while (true) {
            Object hint = NODES.getVolatile(all, index);
            Object leaf = currentLeaf(index);
            // A segment deeper than an outdated array serves only some of the hashes that lead to this hint.
            if (hint == leaf || 1 << Segment.depth(segmentOf(leaf)) > all.length) {
                return;
            }
            NODES.compareAndSet(all, index, hint, leaf);
        }
    }

    /** The number of keys, counting those that are on their way in or out. */
    public long count() {
        return sum(roots, false, Long.MAX_VALUE);
    }

    public final boolean hasNoKeys() {
        return sum(roots, false, 1) == 0;
    }

    /** A number that changes when the table does. */
    public final long version() {
        return sum(roots, true, Long.MAX_VALUE);
    }

    /** Adds up the segments' counts or versions, until it has enough. */
    private static long sum(Object[] branch, boolean versions, long enough) {
        long sum = 0;
        for (int child = 0; child < branch.length && sum < enough; child++) {
            Object node = NODES.getVolatile(branch, child);
            if (node instanceof Object[] children) {
                sum += sum(children, versions, enough);
            } else {
                sum += versions ? Tally.version(segmentOf(node)) : Tally.count(segmentOf(node));
            }
        }
        return sum;
    }
}
