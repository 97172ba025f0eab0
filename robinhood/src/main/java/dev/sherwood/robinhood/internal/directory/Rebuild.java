package dev.sherwood.robinhood.internal.directory;

import dev.sherwood.robinhood.internal.segment.Hash;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.PagedSegment;
import dev.sherwood.robinhood.internal.segment.Repaging;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import org.jspecify.annotations.Nullable;

/**
 * One thread's replacement for a segment: larger, smaller, or split in two. It leaves out keys that have expired.
 *
 * <p>Several threads may rebuild the same segment, though a claim makes that rare. Each copies into arrays of
 * its own, since in a shared one a late copier would bring removed keys back, and the first to publish wins. The arrays
 * are allocated when this object is made, before the segment is frozen, so that running out of memory normally leaves
 * it writable.
 */
public final class Rebuild {
    /** What {@link #finish} returns if the caller must start again, with a segment that can no longer change. */
    public static final int OUTGROWN = -1;

    // A table with fewer keys than the first, in segments smaller than the second, cannot afford hints of its own.
    private static final int HINTED_KEYS = 3;
    private static final int HINTED_CAPACITY = 8;

    private final Directory directory;
    private final Sizing sizing;
    private final Layout layout;
    private final Object leaf;
    private final long[] old;
    private final long hash;
    /** One leaf, or the two halves of a split, in which case the array itself becomes the branch. */
    private final Object[] parts;

    private final Copy copy;
    private final @Nullable Repaging repaging;

    /** The hash leads to the leaf, and the count is that of the whole table. */
    public Rebuild(Directory directory, Object leaf, long hash, long count) {
        this.directory = directory;
        this.sizing = directory.sizing();
        this.layout = sizing.layout();
        this.leaf = leaf;
        this.old = Segment.of(leaf);
        this.hash = hash;
        int most = sizing.most(Segment.capacity(old));
        long time = directory.time();
        int expired = layout.hasDeadlines() ? Segment.countExpired(old, layout.step(), time) : 0;
        // A small segment can pass its limit by a few keys, which must not cost it two rungs.
        int expected = Math.min(Math.max(0, Segment.countKeys(old, layout.step()) - expired), most);
        int oldDepth = directory.depthOf(old);
        repaging = leaf instanceof PagedSegment paged ? new Repaging(paged, layout, oldDepth, time) : null;
        // Strings are also rebuilt for the sake of their pages, which is no reason for more slots. The count is only an
        // estimate, so a segment that is nearly full is taken for full.
        int limit = repaging != null && !layout.hasDeadlines() && expected < most - most / 16
                ? Segment.capacity(old)
                : Integer.MAX_VALUE;
        boolean splits = sizing.splits(capacityFor(expected, limit, oldDepth), oldDepth)
                || (repaging != null && repaging.needsSplit() && oldDepth < Hash.DIRECTORY_BITS);
        parts = new Object[splits ? 2 : 1];
        int depth = oldDepth + parts.length - 1;
        int capacity = capacityFor(expected / parts.length, limit / parts.length, depth);
        copy = new Copy(sizing, old, Segment.FIRST_SLOT, Segment.lastSlot(old), time);
        directory.plantRoots();
        if (parts.length > 1 || count >= HINTED_KEYS || capacity >= HINTED_CAPACITY) {
            // One hint would be the array that tables share.
            directory.widenHints(Math.max(1, depth));
        }
        for (int part = 0; part < parts.length; part++) {
            long[] segment = sizing.allocate(capacity, 0, depth);
            parts[part] = repaging == null ? segment : repaging.prepare(segment, part, parts.length);
        }
    }

    private int capacityFor(int keys, int limit, int depth) {
        return Math.min(sizing.capacityFor(keys, depth), Math.max(limit, sizing.floor(depth)));
    }

    /** The empty successor of a full segment that does not split, for a caller that fills a table of its own. */
    public long[] unfilled() {
        long[] next = (long[]) parts[0];
        // Rounding can leave a tiny segment on its rung.
        boolean isLarger = Segment.isUnused(old) || Segment.capacity(next) > Segment.capacity(old);
        return isLarger ? next : sizing.allocate(Segment.capacity(old) + 1, 0, Segment.depth(next));
    }

    /**
     * Copies and publishes. The caller has seen every slot frozen, so their values are final. It returns the number of
     * expired keys that its own CAS has removed, or {@link #OUTGROWN}.
     */
    public int finish() {
        long splitBit = parts.length == 1 ? 0 : 1L << layout.splitShift(directory.depthOf(old));
        int kept = 0;
        for (int part = 0; part < parts.length; part++) {
            if (directory.current(hash) != old) {
                return 0;
            }
            long[] segment = copy.fit(Segment.of(parts[part]), splitBit, splitBit * part);
            Object filled =
                    repaging == null ? segment : repaging.fill((PagedSegment) parts[part], segment, part, parts.length);
            if (filled == null) {
                return OUTGROWN;
            }
            parts[part] = filled;
            kept += copy.keys();
        }
        directory.expectCapacity(Segment.capacity(Segment.of(parts[0])));
        int dropped = layout.hasDeadlines() ? Segment.countKeys(old, layout.step()) - kept : 0;
        return directory.replace(leaf, hash, parts.length == 1 ? parts[0] : parts) ? dropped : 0;
    }
}
