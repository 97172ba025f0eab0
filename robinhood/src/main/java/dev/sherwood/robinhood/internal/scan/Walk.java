package dev.sherwood.robinhood.internal.scan;

import dev.sherwood.robinhood.internal.core.Tour;
import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.table.Reading;
import dev.sherwood.robinhood.internal.table.Table;

/**
 * The words of a scan. The {@link Shuffle} of each segment is drawn as the order of the segments is.
 *
 * <p>It starts by reading only the small block whose turn it is, as the caller may want just a key or two. Once that
 * has cost about as much, it reads whole segments in slot order and sorts their words. The order is the same either
 * way.
 */
abstract class Walk extends Tour {
    /** A small block is a cache miss, and so costs about 2^4 times its share of a whole read. */
    private static final int SMALL_READ_BITS = 4;

    final Table table;
    final long inverse;
    final Block block;
    final Shuffle shuffle = new Shuffle();
    /** It is negative once there has been no memory for a whole segment. */
    private long smallReads;

    long[] segment = Segment.UNUSED;
    private int turn;
    private int turns;

    /** Whether the block holds a whole segment, which has been {@linkplain #arrange arranged}. */
    boolean isWhole;

    // The block's words that have been handed out, and all of them.
    int taken;
    int available;

    Walk(Table table, boolean keepsIndexes) {
        super(table);
        this.table = table;
        inverse = table.inverse();
        block = new Block(table.layout(), keepsIndexes);
    }

    Walk(Walk other, int middle) {
        super(other, middle);
        table = other.table;
        inverse = other.inverse;
        block = new Block(table.layout(), true);
    }

    final boolean hasWord() {
        return taken < available || readOn();
    }

    /** Puts the words of a whole segment in the order of their {@linkplain Shuffle#placeOf places}. */
    abstract void arrange();

    private boolean readOn() {
        while (taken == available) {
            if (turn < turns) {
                read();
            } else if (hasLeaf()) {
                enterSegment();
            } else {
                segment = Segment.UNUSED;
                return false;
            }
        }
        return true;
    }

    private void enterSegment() {
        segment = Segment.of(nextLeaf(table));
        shuffle.draw(Reading.blockBits(segment), table.hash(prefix));
        turn = 0;
        turns = Segment.isEmpty(segment, table.layout().step()) ? 0 : shuffle.turns();
    }

    private void read() {
        if (smallReads >= turns >> SMALL_READ_BITS) {
            try {
                Reading.whole(table, segment, prefix, block);
                int before = shuffle.plan(block, turn);
                arrange();
                taken = before;
                turn = turns;
                isWhole = true;
            } catch (OutOfMemoryError e) {
                smallReads = Long.MIN_VALUE;
                return;
            }
        } else {
            Reading.small(table, segment, prefix, block, shuffle.blockOf(turn));
            taken = 0;
            turn++;
            smallReads++;
            isWhole = false;
        }
        available = block.size();
    }
}
