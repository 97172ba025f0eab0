package dev.sherwood.robinhood.internal.segment;

/** A leaf is what a directory holds for a segment: the segment itself, or in a table of objects its {@link Shelf}. */
public final class Leaf {
    private Leaf() {}

    public static long[] segment(Object leaf) {
        return leaf instanceof long[] segment ? segment : Shelf.segment((Object[]) leaf);
    }

    /** The shared leaf that has no keys. That of depth zero serves as any root. */
    public static Object unused(Layout layout, int depth) {
        return layout.hasShelves() ? Shelf.unused(depth) : Segment.unused(depth);
    }

    /** A leaf for a new segment, with so many entries if it has a shelf. */
    public static Object of(Layout layout, long[] segment, int entries) {
        return layout.hasShelves() ? Shelf.allocate(layout, segment, entries) : segment;
    }

    /** An empty leaf with the room that its table reserves, ready to be shared. */
    public static Object reserved(Sizing sizing, int depth) {
        long[] segment = sizing.allocate(sizing.floor(depth), 0, depth);
        Gauge.start(sizing, segment, 0);
        return of(sizing.layout(), segment, sizing.floor(depth));
    }
}
