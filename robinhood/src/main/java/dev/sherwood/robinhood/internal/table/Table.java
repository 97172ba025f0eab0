package dev.sherwood.robinhood.internal.table;

import dev.sherwood.robinhood.internal.directory.Directory;
import dev.sherwood.robinhood.internal.directory.Rebuild;
import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import java.util.SplittableRandom;

/**
 * A Robin Hood table, less the way in which a change is committed. It extends its directory, and does not hold one,
 * to save each operation a dependent load.
 */
public abstract class Table extends Directory {
    public final Sizing sizing;
    public final Layout layout;
    public final long seed;

    protected Table(Sizing sizing, long seed) {
        super(sizing);
        this.sizing = sizing;
        this.layout = sizing.layout();
        this.seed = seed;
    }

    /** Each table has its own order, so that copying one into another is no worse than adding at random. */
    protected static long randomSeed() {
        return new SplittableRandom().nextLong();
    }

    public final long hash(long key) {
        return Slot.hash(key, seed);
    }

    /** Fills a block so that it misses no key that stays in the leaf. The hash leads to the leaf, or did. */
    public abstract void read(Object leaf, long hash, Block block);

    /** Replaces a segment with one that suits its keys, unless that has been done. */
    public final void rebuild(long[] segment, long hash) {
        // The segment has been current. If it still is after this read, it is this leaf's.
        Object leaf = currentLeaf(hash);
        if (!isReplaced(segment, hash)) {
            Rebuild rebuild = new Rebuild(this, sizing, leaf, hash);
            freeze(segment, hash);
            rebuild.finish();
        }
    }

    /** Returns when every slot is frozen. */
    protected abstract void freeze(long[] segment, long hash);

    /** Rebuilds after a removal, which has taken effect and so must not end in an error. */
    protected final void shrink(long[] segment, long hash) {
        try {
            rebuild(segment, hash);
        } catch (OutOfMemoryError | IllegalStateException e) {
            // There was no memory, or no K-CAS descriptor. The segment is whole at its present size, and a later write
            // will try again.
        }
    }
}
