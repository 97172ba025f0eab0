package dev.sherwood.robinhood.internal.directory;

import dev.sherwood.robinhood.internal.core.Claims;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.PagedSegment;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Words;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The tree of a Robin Hood table. It finds the segment for a hash, and the home within it. */
public abstract class Directory extends Claims {
    private static final long[][] NO_SEGMENTS = {Segment.UNUSED};

    private static final Object[] NO_PAGED_SEGMENTS = {PagedSegment.unused(0)};

    /** Copying a segment's strings takes about this many times as long as copying its slots alone. */
    private static final int PAGED_COST = 4;

    private static final VarHandle SEGMENTS = MethodHandles.arrayElementVarHandle(long[][].class);
    private static final VarHandle SEGMENT_HINTS;

    static {
        try {
            SEGMENT_HINTS = MethodHandles.lookup().findVarHandle(Directory.class, "segmentHints", long[][].class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    private final Sizing sizing;

    /** Where a leaf is a bare segment, hints of that exact type save each lookup a cast. */
    private volatile long[][] segmentHints = NO_SEGMENTS;

    /**
     * The capacity of the newest segment, and so nearly always of the one in hand. It is only a guess, which every use
     * checks against the segment's own, so it needs no ordering.
     */
    private int usualCapacity;

    @SuppressWarnings("this-escape") // It calls only methods that no table overrides.
    protected Directory(Sizing sizing, long seed) {
        super(seed, sizing.layout().hasPages() ? NO_PAGED_SEGMENTS : NO_SEGMENTS);
        this.sizing = sizing;
        usualCapacity = sizing.rootCapacity();
        if (sizing.allocatesAtOnce()) {
            reserveRoots();
            widenHints(sizing.rootDepth());
            spreadCount();
        }
    }

    /** A bare root stays a {@linkplain #takeSpare spare} until its first key, so that a load need not freeze it. */
    private void reserveRoots() {
        int depth = sizing.rootDepth();
        if (layout().hasPages()) {
            Object[] roots = new Object[1 << depth];
            for (int root = 0; root < roots.length; root++) {
                roots[root] = PagedSegment.around(sizing.reservedSegment(depth));
            }
            replaceTop(top(), roots);
        } else {
            long[][] spares = new long[1 << depth][];
            for (int root = 0; root < spares.length; root++) {
                exchange(spares, root, sizing.reservedSegment(depth));
            }
            // The tree's field for hints is idle in such a table. One more field would make every tiny table larger.
            super.replaceHints(NO_SEGMENTS, spares);
            plantRoots();
        }
    }

    /**
     * The empty array that was reserved for a hash's root, or null. It is handed out once, and so is private. Whoever
     * replaces an unused root asks for it first, so that none is left behind.
     */
    final long @Nullable [] takeSpare(long hash) {
        return super.hints() instanceof long[][] spares && spares != NO_SEGMENTS ? exchange(spares, hash, null) : null;
    }

    /** Puts a root's spare in its place, and returns false if it has none. It needs no memory. */
    public final boolean plantSpare(long hash) {
        long[] spare = takeSpare(hash);
        if (spare != null) {
            replace(Segment.UNUSED, hash, spare);
        }
        return spare != null;
    }

    /** The constructor comes here too, so that nothing is left to link when the heap may be full. */
    private static long @Nullable [] exchange(long[][] spares, long hash, long @Nullable [] spare) {
        return (long[]) SEGMENTS.getAndSet(spares, (int) hash & (spares.length - 1), spare);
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

    /** The segment for a hash, or a frozen one that used to be. A table with pages has {@link #hintedLeaf}. */
    public final long[] hint(long hash) {
        long[][] all = segmentHints;
        // Acquire: see the slots that the segment's builder wrote.
        return (long[]) SEGMENTS.getAcquire(all, (int) hash & (all.length - 1));
    }

    /** The hints, for reads whose results mean nothing. */
    public final long[][] racyHints() {
        return segmentHints;
    }

    /** The segment for a hash. */
    public final long[] current(long hash) {
        return Segment.of(currentLeaf(hash));
    }

    @Override
    public final int depthOf(Object leaf) {
        return Math.max(Segment.depth(Segment.of(leaf)), sizing.rootDepth());
    }

    @Override
    protected final int capacityOf(Object segment) {
        return Segment.capacity(Segment.of(segment)) * (layout().hasPages() ? PAGED_COST : 1);
    }

    @Override
    protected final Object leafWith(Object seen, long hash) {
        Object leaf = currentLeaf(hash);
        return Segment.of(leaf) == seen ? leaf : seen;
    }

    /** A small segment is quicker to copy than to wait for. An unused one is small, and shared between tables. */
    private static boolean isFree(long[] segment) {
        return Segment.lines(segment) == 0 || Segment.isUnused(segment);
    }

    @Override
    public final long claimsOn(Object segment) {
        long[] words = Segment.of(segment);
        return isFree(words) ? 0 : Words.peek(words, Segment.claims(words));
    }

    @Override
    public final boolean claim(Object segment, long claims) {
        long[] words = Segment.of(segment);
        return isFree(words) || Words.compareAndSet(words, Segment.claims(words), claims, claims + 1);
    }

    /** Makes the top branch, if the table needs one and has none. It comes before the first root is built. */
    final void plantRoots() {
        Object unused = unusedLeaf(sizing.rootDepth());
        if (sizing.rootDepth() > 0 && top() == unused) {
            Object[] roots = new Object[1 << sizing.rootDepth()];
            Arrays.fill(roots, unused);
            replaceTop(unused, roots);
        }
    }

    @Override
    public final Object unusedLeaf(int depth) {
        int shared = depth == sizing.rootDepth() ? 0 : depth;
        return layout().hasPages() ? PagedSegment.unused(shared) : Segment.unused(shared);
    }

    @Override
    protected final Object[] hints() {
        return layout().hasPages() ? super.hints() : segmentHints;
    }

    @Override
    protected final boolean replaceHints(Object[] old, Object[] wider) {
        return layout().hasPages()
                ? super.replaceHints(old, wider)
                : SEGMENT_HINTS.compareAndSet(this, (long[][]) old, (long[][]) wider);
    }

    /** The depth of the deepest segment, or a little more. */
    public final int deepest() {
        return Math.max(Integer.numberOfTrailingZeros(hints().length), sizing.rootDepth());
    }

    /** A guess at the home slots of the whole table, which reads no line that writers write. */
    public final long roughCapacity() {
        return (long) hints().length * usualCapacity;
    }
}
