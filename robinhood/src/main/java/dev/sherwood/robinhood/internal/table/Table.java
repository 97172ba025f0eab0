package dev.sherwood.robinhood.internal.table;

import dev.sherwood.robinhood.internal.directory.Claim;
import dev.sherwood.robinhood.internal.directory.Directory;
import dev.sherwood.robinhood.internal.directory.Rebuild;
import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Gauge;
import dev.sherwood.robinhood.internal.segment.Hash;
import dev.sherwood.robinhood.internal.segment.Leaf;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A Robin Hood table, less the way in which a change is committed: it hashes, counts and resizes. It extends its
 * directory, and does not hold one, to save each operation a dependent load and each small table an object.
 *
 * <p>The count starts in one word of this object. When writers collide there, or the table is no longer small, they go
 * on in a {@link Tally}, and the count is the sum of both. Invariant: <b>a key is counted in before it can be seen, and
 * out after it cannot; and a reader reads every departure before the arrival that it may undo.</b>
 */
public abstract class Table extends Directory {
    /** From here on, a tally costs a few bytes a key. */
    private static final int TALLIED_FROM = 256;

    /** The small count has the keys in its low bits, and above them the number of changes, which wraps round. */
    private static final int CHANGE = 2 * TALLIED_FROM;

    private static final VarHandle SMALL_COUNT;
    private static final VarHandle TALLY;

    /**
     * The way to {@link #rebuildNow}. It is not final, so that the compiler cannot inline through it. Otherwise each
     * place in a write that may rebuild gets a copy of all that code, and the write runs slowly for the seconds that
     * compiling it takes.
     */
    private static MethodHandle rebuilder;

    static {
        try {
            rebuilder = MethodHandles.lookup()
                    .findVirtual(
                            Table.class, "rebuildNow", MethodType.methodType(void.class, long[].class, long.class));
            SMALL_COUNT = MethodHandles.lookup().findVarHandle(Table.class, "smallCount", int.class);
            TALLY = MethodHandles.lookup().findVarHandle(Table.class, "tally", long[].class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    private final long multiplier;
    private volatile int smallCount;
    private volatile long @Nullable [] tally;

    protected Table(Sizing sizing, long seed) {
        super(sizing);
        multiplier = Hash.multiplier(seed);
        tally = sizing.allocatesAtOnce() ? Tally.allocate() : null;
    }

    public static long randomSeed() {
        return new SplittableRandom().nextLong();
    }

    /** The seed of a table that hashes as this one does. */
    public final long seed() {
        return Hash.seed(multiplier);
    }

    public final long hash(long key) {
        return Hash.of(key, multiplier);
    }

    /** What {@link Hash#key} needs to undo {@link #hash}. */
    public final long inverse() {
        return Hash.inverse(multiplier);
    }

    /**
     * Reads a block as a miss is read, between two reads of the stamp, and returns whether it skipped no key that
     * stayed. The hash leads to the segment, or did.
     */
    protected boolean tryRead(long[] segment, long hash, Block block) {
        long stamp = Words.get(segment, Segment.STAMP);
        block.read(segment);
        return Words.get(segment, Segment.STAMP) == stamp;
    }

    /**
     * Returns whether the table still has a word that a scan saw at an index of a leaf, and if so reads its payload. So
     * a scan may read far ahead, and yet hand out nothing that has been removed or replaced since.
     */
    public abstract boolean fetch(Object leaf, int index, long word, long hash, Payload payload);

    /** Returns when every slot is frozen. */
    protected abstract void freeze(long[] segment, long hash);

    /** The number of keys, counting those that are on their way in or out. */
    public final long count() {
        long departures = sum(Tally.DEPARTURES);
        int small = smallCount & (CHANGE - 1);
        return small + sum(Tally.ARRIVALS) - departures;
    }

    public final boolean hasNoKeys() {
        return count() == 0;
    }

    /** A number that changes when the keys do. */
    public final long version() {
        return smallCount + sum(Tally.ARRIVALS) + sum(Tally.DEPARTURES);
    }

    private long sum(int counter) {
        long[] lines = tally;
        return lines == null ? 0 : Tally.sum(lines, counter);
    }

    /** Counts a key in, and returns a ticket for the {@link Gauge}. If it throws, nothing was counted. */
    protected final int arrive() {
        return arrive(1);
    }

    private int arrive(int keys) {
        long[] lines = tally;
        return lines != null ? Tally.add(lines, Tally.ARRIVALS, keys) : arriveInSmall(keys);
    }

    private int arriveInSmall(int keys) {
        int seen = smallCount;
        if ((seen & (CHANGE - 1)) + keys <= TALLIED_FROM && changeSmallCount(seen, keys)) {
            return seen / CHANGE;
        }
        TALLY.compareAndSet(this, (long[]) null, Tally.allocate());
        return arrive(keys);
    }

    /** Counts a key out, and returns a ticket. It needs no memory. */
    protected final int depart() {
        return depart(1);
    }

    private int depart(int keys) {
        while (true) {
            long[] lines = tally;
            if (lines != null) {
                return Tally.add(lines, Tally.DEPARTURES, keys);
            }
            // There is no tally yet, so these keys arrived in the small count.
            int seen = smallCount;
            if (changeSmallCount(seen, -keys)) {
                return seen / CHANGE;
            }
        }
    }

    private boolean changeSmallCount(int seen, int keys) {
        return SMALL_COUNT.compareAndSet(this, seen, seen + CHANGE + keys);
    }

    /** Counts out a key that has been removed from an index. That has taken effect, and so must not end in an error. */
    protected final void noteRemoval(long[] segment, int index, long hash) {
        if (Gauge.isSparse(sizing(), segment, index, depart())) {
            tryRebuild(segment, hash);
        }
    }

    /** A rebuild that only saves memory. */
    final void tryRebuild(long[] segment, long hash) {
        try {
            rebuild(segment, hash);
        } catch (OutOfMemoryError | IllegalStateException e) {
            // There was no memory, or no K-CAS descriptor. A later write will try again.
        }
    }

    /** Replaces a segment with one that suits its keys, or sees another thread do so. */
    public final void rebuild(long[] segment, long hash) {
        try {
            rebuilder.invokeExact(this, segment, hash);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable checked) {
            throw new IllegalStateException("a rebuild throws no checked exception", checked);
        }
    }

    @SuppressWarnings("UnusedMethod") // The handle calls it.
    private void rebuildNow(long[] segment, long hash) {
        long claims = 0;
        for (Object leaf = currentLeaf(hash); Leaf.segment(leaf) == segment; leaf = currentLeaf(hash)) {
            if (Claim.take(segment, claims)) {
                Rebuild rebuild = new Rebuild(this, leaf, hash, count());
                freeze(segment, hash);
                int expired = rebuild.finish();
                if (expired > 0) {
                    depart(expired);
                }
                return;
            }
            claims = Claim.count(segment);
            // The first slot is frozen only once a builder has its memory.
            if (Slot.isFrozen(Words.get(segment, Segment.FIRST_SLOT))) {
                freeze(segment, hash);
            }
            if (mayAwaitRebuild()) {
                Claim.awaitReplacement(this, segment, hash);
            }
        }
    }

    /**
     * Freezes a segment, for a write that will replace it with other contents. It first gives a rebuild that is under
     * way a bounded time, and returns false if that ends. It needs no memory.
     */
    public final boolean seize(long[] segment, long hash) {
        long claims = Claim.count(segment);
        if (claims > 0 && Claim.awaitReplacement(this, segment, hash)) {
            return false;
        }
        Claim.take(segment, claims);
        freeze(segment, hash);
        return true;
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

    /** Brings into cache what {@link #fetch} will read of a leaf besides its slots. The caller must keep the result. */
    public int warm(Object leaf) {
        return 0;
    }

    /** The number of keys in a frozen leaf. */
    public int keysIn(Object leaf) {
        return Segment.countKeys(Leaf.segment(leaf), layout().step());
    }

    /** Whether this thread must write keys one by one, and may not merge them in a segment at a time. */
    public boolean needsSingleWrites() {
        return false;
    }

    /** Whether another thread's rebuild can end while this thread waits. */
    protected boolean mayAwaitRebuild() {
        return true;
    }
}
