package dev.sherwood.robinhood.internal.scan;

import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Hash;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Leaf;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.table.Bucket;
import dev.sherwood.robinhood.internal.table.BucketTree;
import dev.sherwood.robinhood.internal.table.Table;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * A scan. It takes one segment at a time and stays on its slots even if it is replaced, so each hash is visited once.
 *
 * <p>It never goes in slot order: a caller who kept removing the first few keys would crowd the rest into one range
 * of hashes. A segment is cut into blocks, visited from a random start by a random odd stride. That and the order of
 * segments are drawn from the table's version, so an unchanged table scans the same way again.
 *
 * <p>A <em>position</em> is a hash's directory bits reversed, so that each segment covers one aligned range of
 * positions. Segments split and never merge, so a boundary stays a boundary.
 */
public final class Cursor {
    private static final int POSITIONS = 1 << Hash.DIRECTORY_BITS;
    /** Blocks span two to four slots. With larger ones, a work list's keys drift measurably from home. */
    private static final int SLOTS_PER_BLOCK = 4;

    private final Table table;
    private final Layout layout;
    private final long inverse;
    private final long salt;
    private final Block block;
    private int position;
    private int end;

    private Object leaf = Segment.UNUSED;
    private long prefix;
    private int blockBits;
    private int blocksLeft;
    private int nextBlock;
    private int stride;

    private int taken;
    private int available;

    /** What is left of the bucket that the scan is in, if anything. A bucket never changes, so it needs no copy. */
    private @Nullable Iterator<BucketTree.Pair> restOfBucket;
    /** The entry that the scan is at, if that is in a bucket. */
    private BucketTree.@Nullable Pair pair;

    public Cursor(Table table) {
        this(table, table.hash(table.version()), 0, POSITIONS);
    }

    private Cursor(Table table, long salt, int position, int end) {
        this.table = table;
        this.layout = table.layout();
        this.inverse = table.inverse();
        this.block = new Block(layout);
        this.salt = salt;
        this.position = position;
        this.end = end;
    }

    /** It may read on, after which the entry that the scan was at is gone. */
    public boolean hasNext() {
        while (taken == available && restOfBucket == null) {
            if (blocksLeft > 0) {
                readBlock();
            } else if (position < end) {
                enterSegment();
            } else {
                leaf = Segment.UNUSED;
                pair = null;
                block.clear();
                return false;
            }
        }
        return true;
    }

    private void enterSegment() {
        prefix = hashAt(position);
        leaf = table.currentLeaf(prefix);
        long[] segment = Leaf.segment(leaf);
        position += span(segment);
        int blocks = Math.max(1, (Segment.capacity(segment) - 1) / SLOTS_PER_BLOCK);
        blockBits = Integer.SIZE - Integer.numberOfLeadingZeros(blocks);
        blocksLeft = Segment.isEmpty(segment, layout.step()) ? 0 : 1 << blockBits;
        long draw = table.hash(prefix);
        nextBlock = (int) draw;
        stride = (int) (draw >>> 32) | 1;
    }

    private void readBlock() {
        block.aim(nextBlock & ((1 << blockBits) - 1), blockBits);
        table.read(leaf, prefix, block);
        taken = 0;
        available = block.size();
        nextBlock += stride;
        blocksLeft--;
    }

    private long hashAt(int at) {
        return (Integer.reverse(at) >>> (Integer.SIZE - Hash.DIRECTORY_BITS)) ^ salt;
    }

    private int span(long[] segment) {
        return POSITIONS >> table.depthOf(segment);
    }

    /** Moves to the next entry, and returns whether there is one. */
    public boolean advance() {
        if (!hasNext()) {
            return false;
        }
        Iterator<BucketTree.Pair> pairs = restOfBucket;
        if (pairs == null) {
            pairs = layout.hasShelves() && block.valueObject(taken) instanceof Bucket bucket ? bucket.iterator() : null;
            taken++;
        }
        // No bucket in a table is empty.
        pair = pairs == null ? null : pairs.next();
        restOfBucket = pairs != null && pairs.hasNext() ? pairs : null;
        return true;
    }

    /** Moves to the next entry, which must exist. */
    public Cursor next() {
        if (!advance()) {
            throw new NoSuchElementException("the scan has no more keys");
        }
        return this;
    }

    /** The hash of a key that is an object lacks the bits that its word does. */
    long hash() {
        long word = block.word(taken - 1);
        if (!layout.hasDisplacedBits()) {
            return layout.hashOf(word, prefix);
        }
        // Among long keys, a bucket names each by its hash.
        return pair == null ? Slot.hashOfShelved(word, (int) block.value(taken - 1)) : (Long) pair.key();
    }

    public long longKey() {
        return Hash.key(hash(), inverse);
    }

    public long longValue() {
        return block.value(taken - 1);
    }

    /** The key in a table of objects, boxed if it is a {@code long}. */
    public Object key() {
        if (layout.hasDisplacedBits()) {
            return longKey();
        }
        return pair == null ? block.keyObject(taken - 1) : pair.key();
    }

    public Object value() {
        return pair == null ? block.valueObject(taken - 1) : pair.value();
    }

    /** Gives away about half of the segments that it has not entered, or returns null if fewer than two are left. */
    @Nullable
    Cursor split() {
        if (end - position < 2) {
            return null;
        }
        // The roundest position in the range is a boundary if any is.
        int middle = (end - 1) & -Integer.highestOneBit(position ^ (end - 1));
        if (middle % span(table.current(hashAt(middle))) != 0) {
            return null;
        }
        Cursor rest = new Cursor(table, salt, middle, end);
        end = middle;
        return rest;
    }
}
