package dev.sherwood.robinhood.internal.table;

import dev.sherwood.robinhood.internal.directory.Directory;
import dev.sherwood.robinhood.internal.segment.PagedSegment;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Words;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Gives back the memory of expired keys, in segments that too few adds reach to fill them and so rebuild them. Once in
 * a window a round begins, in which each write looks at one segment. Nothing that is correct rests on it.
 */
final class Sweep {
    /** A segment is rebuilt if its unexpired keys are no more than this share of those that it may hold. */
    private static final int SPARSE = 4;

    private final AtomicInteger position = new AtomicInteger();
    private volatile long nextRound = Long.MIN_VALUE;

    boolean isDue(long time) {
        return time >= nextRound;
    }

    void step(TimedTable table, long time) {
        int at = position.get();
        long hash = Directory.hashAt(at);
        Object leaf = table.currentLeaf(hash);
        long[] segment = Segment.of(leaf);
        int next = (at + table.span(segment)) % Directory.POSITIONS;
        if (!position.compareAndSet(at, next)) {
            return;
        }
        if (next == 0) {
            nextRound = table.window().endFrom(time);
        }
        if (dropIfAllExpired(table, leaf, hash, time)) {
            return;
        }
        int step = table.layout().step();
        int expired = Segment.countExpired(segment, step, time);
        int most = table.sizing().most(Segment.capacity(segment));
        if (expired > 0
                && (Segment.countKeys(segment, step) - expired <= most / SPARSE
                        || (leaf instanceof PagedSegment paged && paged.isMostlyExpired(step, time)))) {
            table.tryRebuild(segment, hash);
        }
    }

    /**
     * Rebuilds each segment that may have a key which had expired by this time. A rebuild that began earlier may win,
     * and keep such a key, so the place is looked at again. Every rebuild of that one's successor has a late enough
     * time.
     */
    static void purge(Table table, long time) {
        // These need no memory, and what they free serves the rest.
        for (int at = 0; at < Directory.POSITIONS; ) {
            Object leaf = table.currentLeaf(Directory.hashAt(at));
            dropIfAllExpired(table, leaf, Directory.hashAt(at), time);
            at += table.span(leaf);
        }
        boolean isSuccessor = false;
        for (int at = 0; at < Directory.POSITIONS; ) {
            long hash = Directory.hashAt(at);
            long[] segment = table.current(hash);
            long stamp = Words.get(segment, Segment.STAMP);
            boolean clean = Segment.countExpired(segment, table.layout().step(), time) == 0
                    && Words.get(segment, Segment.STAMP) == stamp;
            if (!clean) {
                table.rebuild(segment, hash);
            }
            isSuccessor = !clean && !isSuccessor;
            at += isSuccessor ? 0 : table.span(segment);
        }
    }

    /**
     * Replaces a segment whose keys have all expired with the shared, empty one, and returns whether it did. It needs
     * no memory. Deadlines are final only once their keys are frozen, so it looks at them again then.
     */
    private static boolean dropIfAllExpired(Table table, Object leaf, long hash, long time) {
        long[] segment = Segment.of(leaf);
        int step = table.layout().step();
        if (!Segment.hasOnlyExpired(segment, step, time) || !table.seize(leaf, hash)) {
            return false;
        }
        if (!Segment.hasOnlyExpired(segment, step, time)) {
            table.tryRebuild(segment, hash);
            return false;
        }
        return table.publish(leaf, hash, table.unusedLeaf(table.depthOf(segment)), -table.keysIn(segment));
    }
}
