package dev.sherwood.robinhood.internal.scan;

import dev.sherwood.robinhood.internal.directory.Directory;
import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Leaf;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.table.Reading;
import dev.sherwood.robinhood.internal.table.Table;

/**
 * The words of a scan. It takes one segment at a time and stays on its slots even if it is replaced, so each hash is
 * visited once. The order of segments, and the {@link Shuffle} of each, are drawn from the table's version, so an
 * unchanged table scans the same way again.
 *
 * <p>It starts by reading only the small block whose turn it is, as the caller may want just a key or two. Once that
 * has cost about as much, it reads whole segments in slot order and sorts their words. The order is the same either
 * way.
 */
abstract class Walk {
    /** A small block is a cache miss, and so costs about 2^4 times its share of a whole read. */
    private static final int SMALL_READ_BITS = 4;

    final Table table;
    final long inverse;
    final Block block;
    final Shuffle shuffle = new Shuffle();
    private final long salt;
    private int position;
    private int end;
    /** It is negative once there has been no memory for a whole segment. */
    private long smallReads;

    Object leaf = Segment.UNUSED;
    /** A hash that leads to the leaf. */
    long prefix;

    private int turn;
    private int turns;

    /** Whether the block holds a whole segment, which has been {@linkplain #arrange arranged}. */
    boolean isWhole;

    // The block's words that have been handed out, and all of them.
    int taken;
    int available;

    Walk(Table table, boolean keepsIndexes) {
        this(table, keepsIndexes, table.hash(table.version()), 0, table.hasNoKeys() ? 0 : Directory.POSITIONS);
    }

    private Walk(Table table, boolean keepsIndexes, long salt, int position, int end) {
        this.table = table;
        this.inverse = table.inverse();
        this.block = new Block(table.layout(), keepsIndexes);
        this.salt = salt;
        this.position = position;
        this.end = end;
    }

    /** Takes over the segments of another walk from its {@link #middle} on. */
    Walk(Walk other, int middle) {
        this(other.table, true, other.salt, middle, other.end);
        other.end = middle;
    }

    final boolean hasWord() {
        return taken < available || readOn();
    }

    /** Puts the words of a whole segment in the order of their {@linkplain Shuffle#placeOf places}. */
    abstract void arrange();

    private boolean readOn() {
        while (taken == available) {
            if (turn < turns) {
                read(Leaf.segment(leaf));
            } else if (position < end) {
                enterSegment();
            } else {
                leaf = Segment.UNUSED;
                return false;
            }
        }
        return true;
    }

    private void enterSegment() {
        prefix = hashAt(position);
        leaf = table.currentLeaf(prefix);
        long[] segment = Leaf.segment(leaf);
        position += table.span(segment);
        shuffle.draw(Reading.blockBits(segment), table.hash(prefix));
        turn = 0;
        turns = Segment.isEmpty(segment, table.layout().step()) ? 0 : shuffle.turns();
    }

    private void read(long[] segment) {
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

    private long hashAt(int at) {
        return Directory.hashAt(at) ^ salt;
    }

    /** The position that about halves the segments that it has not entered, or zero if fewer than two are left. */
    final int middle() {
        if (end - position < 2) {
            return 0;
        }
        // The roundest position in the range is a boundary if any is.
        int middle = (end - 1) & -Integer.highestOneBit(position ^ (end - 1));
        return middle % table.span(table.current(hashAt(middle))) == 0 ? middle : 0;
    }
}
