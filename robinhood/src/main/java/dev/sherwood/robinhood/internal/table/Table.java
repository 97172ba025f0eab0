package dev.sherwood.robinhood.internal.table;

import dev.sherwood.robinhood.internal.directory.Directory;
import dev.sherwood.robinhood.internal.directory.Rebuild;
import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Gauge;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;

/**
 * A Robin Hood table, less the way in which a change is committed. It extends its directory, and does not hold one, to
 * save each operation a dependent load and each small table an object.
 */
public abstract class Table extends Directory {
    protected Table(Sizing sizing, long seed) {
        super(sizing, seed);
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
     * Returns whether the table still has a word that a scan saw at an index of a segment, and if so reads its payload.
     * So a scan may read far ahead, and yet hand out nothing that has been removed or replaced since.
     */
    public boolean fetch(long[] segment, int index, long word, long hash, Payload payload) {
        return Ties.fetch(this, word, hash, payload);
    }

    /** Returns when every slot is frozen. */
    protected void freeze(long[] segment, long hash) {
        Writes.freeze(layout(), segment);
    }

    /** Whether the stamp has stood still, and the segment was the table's when a slot was read from it. */
    final boolean isCurrent(long[] segment, long hash, long slot, long stamp) {
        return Words.get(segment, Segment.STAMP) == stamp && (!Slot.isFrozen(slot) || current(hash) == segment);
    }

    /** Counts out a key that has been removed from an index. That has taken effect, and so must not end in an error. */
    protected final void noteRemoval(long[] segment, int index, long hash) {
        if (Gauge.isSparse(sizing(), segment, index, depart(1))) {
            tryRebuild(segment, hash);
        }
    }

    @Override
    protected final void rebuildClaimed(Object leaf, long hash) {
        if (plantSpare(hash)) {
            return;
        }
        int expired;
        do {
            Rebuild rebuild = new Rebuild(this, leaf, hash, count());
            freeze(Segment.of(leaf), hash);
            expired = rebuild.finish();
        } while (expired == Rebuild.OUTGROWN);
        if (expired > 0) {
            depart(expired);
        }
    }

    @Override
    protected final boolean assist(Object leaf, long hash) {
        // The first slot is frozen only once a builder has its memory.
        if (Slot.isFrozen(Words.get(Segment.of(leaf), Segment.FIRST_SLOT))) {
            freeze(Segment.of(leaf), hash);
        }
        return mayAwaitRebuild();
    }

    /** Claims a segment {@linkplain #claimInTurn in turn} and freezes it, unless it is replaced first. */
    public final boolean seize(Object leaf, long hash) {
        boolean claimed = claimInTurn(leaf, hash);
        if (claimed) {
            freeze(Segment.of(leaf), hash);
        }
        return claimed;
    }

    /** Returns false if some keys must still be removed one by one. */
    public final boolean clearSegments() {
        return hasNoKeys() || clearLeaves(sizing().reserved() > 0);
    }

    /** The CAS that publishes removes all of the segment's keys at once. */
    @Override
    protected final boolean clearLeaf(Object leaf, long hash) {
        long[] segment = Segment.of(leaf);
        return Segment.isEmpty(segment, layout().step())
                || (seize(leaf, hash) && publish(leaf, hash, unusedLeaf(depthOf(leaf)), -keysIn(segment)));
    }

    /** The number of keys in a frozen segment. */
    public int keysIn(long[] segment) {
        return Segment.countKeys(segment, layout().step());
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
