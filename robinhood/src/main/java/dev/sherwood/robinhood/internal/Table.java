package dev.sherwood.robinhood.internal;

import java.util.PrimitiveIterator;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;

/**
 * A Robin Hood table, less the way in which a change is committed. It extends its directory, and does not hold one,
 * to save each operation a dependent load.
 */
public abstract class Table extends Directory {
    final Sizing sizing;
    final long seed;

    protected Table(Sizing sizing, long seed) {
        super(sizing);
        this.sizing = sizing;
        this.seed = seed;
    }

    /** Each table has its own order, so that copying one into another is no worse than adding at random. */
    protected static long randomSeed() {
        return new SplittableRandom().nextLong();
    }

    public final long hash(long key) {
        return Slot.hash(key, seed);
    }

    public final boolean add(long key) {
        return addHash(hash(key));
    }

    public final boolean remove(long key) {
        return removeHash(hash(key));
    }

    public final boolean contains(long key) {
        return containsHash(hash(key));
    }

    protected abstract boolean addHash(long hash);

    protected abstract boolean removeHash(long hash);

    protected abstract boolean containsHash(long hash);

    /** Fills a block so that it misses no key that stays in the segment. The hash leads to it, or did. */
    protected abstract void read(long[] segment, long hash, Block block);

    /** Replaces a segment with one that suits its keys, unless that has been done. */
    protected abstract void rebuild(long[] segment, long hash);

    /** Rebuilds after a removal, which has taken effect and so must not end in an error. */
    protected final void shrink(long[] segment, long hash) {
        try {
            rebuild(segment, hash);
        } catch (OutOfMemoryError e) {
            // The segment is whole at its present size, and a later write will try again.
        }
    }

    public final PrimitiveIterator.OfLong iterator() {
        return new Cursor(this);
    }

    public final LongStream stream() {
        return StreamSupport.longStream(new KeySpliterator(this), false);
    }
}
