package dev.sherwood.robinhood.internal.segment;

/** A leaf is what a directory holds for a segment: the segment itself, or in a table of objects its {@link Shelf}. */
public final class Leaf {
    private Leaf() {}

    public static long[] segment(Object leaf) {
        return leaf instanceof long[] segment ? segment : Shelf.segment((Object[]) leaf);
    }

    /** The leaf of a root that has never had a key. */
    public static Object unused(Layout layout) {
        return layout.hasShelves() ? Shelf.UNUSED : Segment.UNUSED;
    }

    /** A leaf for a new segment, with so many entries if it has a shelf. */
    public static Object of(Layout layout, long[] segment, int entries) {
        return layout.hasShelves() ? Shelf.allocate(layout, segment, entries) : segment;
    }

    /** An empty root that is ready to be shared. */
    public static Object emptyRoot(Sizing sizing) {
        long[] segment = sizing.allocate(sizing.rootCapacity(), 0, sizing.rootDepth());
        Gauge.start(sizing, segment, 0);
        return of(sizing.layout(), segment, sizing.most(sizing.rootCapacity()));
    }
}
