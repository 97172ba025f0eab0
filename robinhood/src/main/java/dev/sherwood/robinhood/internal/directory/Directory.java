package dev.sherwood.robinhood.internal.directory;

import dev.sherwood.robinhood.internal.segment.Hash;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Leaf;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Leaf} for a hash by its low bits, and the home within it.
 *
 * <p>The truth is a <em>tree</em>, whose nodes are leaves and branches. A branch is a {@code Cloneable[]}, a type that
 * holds any array and that no leaf has. The top branch holds the roots, and every other two children. A leaf is
 * replaced by one CAS on its place in the tree, with another leaf or with a branch, and only when all its slots are
 * frozen. Branches are never replaced. An old leaf links to nothing, so whoever holds one pins nothing else.
 *
 * <p>The flat array of <em>hints</em> is a cache of the tree, which saves the walk. Invariant: each hint is, or once
 * was, the leaf for every hash that leads to it. So a slot that is not frozen proves its segment current, and a thread
 * that finds a frozen one asks the tree. The unused leaf is a valid hint in any table, so the tiniest tables share it.
 */
public abstract class Directory {
    /**
     * A <em>position</em> is a hash's directory bits reversed, so that each segment covers one aligned range of
     * positions. Segments split and never merge, so a boundary stays a boundary.
     */
    public static final int POSITIONS = 1 << Hash.DIRECTORY_BITS;

    private static final long[][] NO_SEGMENTS = {Segment.UNUSED};
    private static final Object[] NO_SHELVES = {Leaf.unused(Layout.OBJECT_ENTRIES, 0)};

    private static final VarHandle NODES = MethodHandles.arrayElementVarHandle(Object[].class);
    private static final VarHandle SEGMENTS = MethodHandles.arrayElementVarHandle(long[][].class);
    private static final VarHandle TOP;
    private static final VarHandle SEGMENT_HINTS;
    private static final VarHandle SHELF_HINTS;

    static {
        try {
            MethodHandles.Lookup lookup = MethodHandles.lookup();
            TOP = lookup.findVarHandle(Directory.class, "top", Object.class);
            SEGMENT_HINTS = lookup.findVarHandle(Directory.class, "segmentHints", long[][].class);
            SHELF_HINTS = lookup.findVarHandle(Directory.class, "shelfHints", Object[].class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    private final Sizing sizing;
    private volatile Object top;

    // A table uses one of these. The first has its exact type, so that a lookup needs no cast. The second must not:
    // the C2 compiler of JDK 25 crashes on a VarHandle's CAS in an array that is either a long[][] or an Object[][].
    private volatile long[][] segmentHints = NO_SEGMENTS;
    private volatile Object[] shelfHints = NO_SHELVES;

    /**
     * The capacity of the newest segment, and so nearly always of the one in hand. It is only a guess, which every use
     * checks against the segment's own, so it needs no ordering.
     */
    private int usualCapacity;

    protected Directory(Sizing sizing) {
        this.sizing = sizing;
        usualCapacity = sizing.rootCapacity();
        top = Leaf.unused(sizing.layout(), 0);
        if (sizing.allocatesAtOnce()) {
            Object[] roots = branch(1 << sizing.rootDepth());
            for (int root = 0; root < roots.length; root++) {
                roots[root] = Leaf.reserved(sizing, sizing.rootDepth());
            }
            top = roots;
            if (sizing.layout().hasShelves()) {
                shelfHints = Arrays.copyOf(roots, roots.length, Object[].class);
            } else {
                segmentHints = Arrays.copyOf(roots, roots.length, long[][].class);
            }
        }
    }

    public final Sizing sizing() {
        return sizing;
    }

    public final Layout layout() {
        return sizing.layout();
    }

    /** Keys whose deadline is no later than this have expired. It never falls. */
    public long time() {
        return Long.MIN_VALUE;
    }

    static Object[] branch(int children) {
        return new Cloneable[children];
    }

    /**
     * The index of a word's home. The test of the capacity is predicted, so in a large table the processor fetches the
     * slot at the same time as the segment's header, which is on another page.
     *
     * @param layout this table's, as a constant that the compiler can fold
     */
    public final int home(Layout layout, long[] segment, long word) {
        int usual = usualCapacity;
        return Segment.capacity(segment) == usual ? layout.home(usual, word) : layout.home(segment, word);
    }

    /** It writes only on a change, since every operation reads this cache line. */
    public final void expectCapacity(int capacity) {
        if (usualCapacity != capacity) {
            usualCapacity = capacity;
        }
    }

    /** The segment for a hash, or a frozen one that used to be, in a table without shelves. */
    public final long[] hint(long hash) {
        long[][] all = segmentHints;
        // Acquire: see the slots that the segment's builder wrote.
        return (long[]) SEGMENTS.getAcquire(all, (int) hash & (all.length - 1));
    }

    /** The hints of a table without shelves, for reads whose results mean nothing. */
    public final long[][] racyHints() {
        return segmentHints;
    }

    /** The same in a table with shelves. */
    public final @Nullable Object[] hintedShelf(long hash) {
        Object[] all = shelfHints;
        // Acquire: see the slots and entries that the shelf's builder wrote.
        return (Object[]) NODES.getAcquire(all, (int) hash & (all.length - 1));
    }

    public final Object currentLeaf(long hash) {
        Object node = top;
        for (long bits = hash; node instanceof Cloneable[] branch; ) {
            node = child(branch, (int) bits & (branch.length - 1));
            bits >>>= Integer.numberOfTrailingZeros(branch.length);
        }
        return node;
    }

    /** The segment for a hash. */
    public final long[] current(long hash) {
        return Leaf.segment(currentLeaf(hash));
    }

    /** The leaf for a hash, for a thread that has had to try again. It mends the hint if that is stale. */
    public final Object recheck(long hash) {
        Object[] all = hints();
        refresh(all, (int) hash & (all.length - 1));
        return currentLeaf(hash);
    }

    /** The number of low hash bits that lead to a segment of this table. */
    public final int depthOf(long[] segment) {
        return Math.max(Segment.depth(segment), sizing.rootDepth());
    }

    /** A hash that leads to a position. */
    public static long hashAt(int position) {
        return Long.reverse(position) >>> (Long.SIZE - Hash.DIRECTORY_BITS);
    }

    /** The number of positions that a segment of this table covers. */
    public final int span(long[] segment) {
        return POSITIONS >> depthOf(segment);
    }

    private static Object child(Object[] nodes, int index) {
        return (Object) NODES.getVolatile(nodes, index);
    }

    private static boolean replaceChild(Object[] nodes, int index, Object expected, Object updated) {
        return NODES.compareAndSet(nodes, index, expected, updated);
    }

    private boolean replaceTop(Object expected, Object updated) {
        return TOP.compareAndSet(this, expected, updated);
    }

    /** Makes the top branch, if the table needs one and has none. It comes before the first root is built. */
    final void plantRoots() {
        Object unused = Leaf.unused(layout(), 0);
        if (sizing.rootDepth() > 0 && top == unused) {
            Object[] roots = branch(1 << sizing.rootDepth());
            Arrays.fill(roots, unused);
            replaceTop(unused, roots);
        }
    }

    /**
     * Makes one tree of leaves that are all at one depth, given by their low hash bits, and prepares the hints for it.
     */
    public final Object treeOf(Object[] leaves) {
        widenHints(Integer.numberOfTrailingZeros(leaves.length));
        expectCapacity(Segment.capacity(Leaf.segment(leaves[0])));
        return subtree(leaves, 0, 1);
    }

    private static Object subtree(Object[] leaves, int prefix, int bit) {
        if (bit == leaves.length) {
            return leaves[prefix];
        }
        Object[] branch = branch(2);
        branch[0] = subtree(leaves, prefix, 2 * bit);
        branch[1] = subtree(leaves, prefix | bit, 2 * bit);
        return branch;
    }

    /** The shared leaf that has no keys, for a place at this depth. */
    public final Object unusedLeaf(int depth) {
        return Leaf.unused(layout(), depth == sizing.rootDepth() ? 0 : depth);
    }

    /** Replaces a frozen leaf with a leaf or a branch, and returns false if someone else has. It needs no memory. */
    protected final boolean replace(Object leaf, long hash, Object successor) {
        int depth = depthOf(Leaf.segment(leaf));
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

    private Object[] hints() {
        return layout().hasShelves() ? shelfHints : segmentHints;
    }

    /** The depth of the deepest segment, or a little more. */
    public final int deepest() {
        return Math.max(Integer.numberOfTrailingZeros(hints().length), sizing.rootDepth());
    }

    /** A guess at the home slots of the whole table, which reads no line that writers write. */
    public final long roughCapacity() {
        return (long) hints().length * usualCapacity;
    }

    private static boolean isShared(Object[] hints) {
        return hints == NO_SEGMENTS || hints == NO_SHELVES;
    }

    /** A table of a key or two saves the memory of its hints, and takes the slow path. A busy one calls this. */
    public final void ensureHints() {
        if (isShared(hints())) {
            widenHints(sizing.rootDepth());
        }
    }

    /** Gives the table a hint for each segment of this depth. It comes before such a segment is published. */
    final void widenHints(int depth) {
        for (Object[] old = hints(); old.length < 1 << depth || isShared(old); old = hints()) {
            Object[] wider = Arrays.copyOf(old, 1 << depth);
            for (int index = 0; index < wider.length; index++) {
                // Volatile: whoever finds this hint in the new array must also see the slots that it leads to.
                wider[index] = child(old, index & (old.length - 1));
            }
            if (replaceHints(old, wider)) {
                // A replacement during the copy may have mended only the old array, leaving a dead segment pinned.
                refreshAll(wider, 0, 1);
            }
        }
    }

    private boolean replaceHints(Object[] old, Object[] wider) {
        return layout().hasShelves()
                ? SHELF_HINTS.compareAndSet(this, old, wider)
                : SEGMENT_HINTS.compareAndSet(this, (long[][]) old, (long[][]) wider);
    }

    private void refreshAll(Object[] all, int first, int step) {
        for (int index = first; index < all.length; index += step) {
            refresh(all, index);
        }
    }

    private void refresh(Object[] all, int index) {
        while (!isShared(all)) {
            Object hint = child(all, index);
            Object leaf = currentLeaf(index);
            // A segment deeper than an outdated array serves only some of the hashes that lead to this hint.
            if (hint == leaf || 1 << Segment.depth(Leaf.segment(leaf)) > all.length) {
                return;
            }
            replaceChild(all, index, hint, leaf);
        }
    }
}
