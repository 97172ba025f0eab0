package dev.sherwood.robinhood.internal.objects;

import dev.sherwood.robinhood.internal.core.InHash;
import dev.sherwood.robinhood.internal.core.Scan;
import dev.sherwood.robinhood.internal.core.Tour;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A scan of a map of objects. Nothing moves within a leaf, so it reads each slot once, when its turn comes.
 *
 * <p>The order is never that of the slots: a caller who kept removing the first few keys would pass the same dead slots
 * again and again, and crowd the rest into one range of hashes. A leaf is cut into small blocks, which take their turns
 * from a random start by a random odd stride.
 */
public final class EntryCursor extends Tour implements Scan {
    /** A block has from half of 2^4 slots to all of them. With larger ones, a work list's keys drift from home. */
    private static final int BLOCK_BITS = 4;

    /** Fewer blocks are not worth another thread. */
    private static final int SPLITS_FROM = 16;

    /** Takes an entry as the table does: its name, its key and its value. */
    public interface Sink {
        void accept(long name, Object key, Object value);
    }

    private final EntryTable<?> table;
    private Leaf leaf = CodeLeaf.UNUSED[0];

    // The leaf has 2^bits blocks, and this scan takes so many more of them after the one in hand.
    private int bits;
    private int turns;
    private int block;
    private int stride;

    // That block's first slot, and a bit for each of its slots that held something and is still to be read.
    private int first;
    private int pending;

    // The bucket that the scan is in, which never changes and so needs no copy, and how many of its keys are left.
    private Bucket bucket = Bucket.EMPTY;
    private int boxes;

    /** Whether the entry has been read, and is still to be moved to. */
    private boolean isAhead;

    private long name;
    private @Nullable Object key;
    private @Nullable Object value;

    public EntryCursor(EntryTable<?> table) {
        super(table);
        this.table = table;
    }

    /** The rest of a scan of a leaf that has one block, and was the whole map. */
    private EntryCursor(EntryTable<?> table, Leaf only, int from) {
        this.table = table;
        leaf = only;
        first = from;
        pending = only.heldAmong(from, only.slots());
    }

    private EntryCursor(EntryCursor other, int middle) {
        super(other, middle);
        table = other.table;
    }

    @Override
    public boolean hasNext() {
        isAhead = isAhead || readOn(null);
        return isAhead;
    }

    @Override
    public boolean advance() {
        boolean found = isAhead || readOn(null);
        isAhead = false;
        return found;
    }

    /** Passes on every entry. A map of one block needs no cursor, unless it has a bucket or is rebuilt. */
    public static void forEach(EntryTable<?> table, Sink sink) {
        Leaf in = table.leaf(0);
        if (in.depth > 0 || in.slots() > Integer.SIZE || in.closing) {
            new EntryCursor(table).finish(sink);
            return;
        }
        for (int at = 0, slots = in.slots(); at < slots; at++) {
            Object held = in.held(at);
            if (held != null && !pass(in, at, held, sink)) {
                new EntryCursor(table, in, at).finish(sink);
                return;
            }
        }
    }

    private void finish(Sink sink) {
        while (readOn(sink)) {
            sink.accept(name, bareKey(), value());
        }
    }

    /** Passes on what a slot held, and returns true, if that is one entry of an open leaf. */
    private static boolean pass(Leaf in, int at, Object held, Sink sink) {
        Object key = in.closing || held instanceof Bucket ? null : held instanceof Box box ? box.key() : in.bareKey(at);
        if (key != null) {
            sink.accept(in.nameAt(at), key, held instanceof Box box ? box.value() : held);
        }
        return key != null;
    }

    /** Reads the next entry. A sink takes the usual ones on the way, which saves storing each here. */
    private boolean readOn(@Nullable Sink sink) {
        if (boxes > 0) {
            return readBucket();
        }
        do {
            Leaf in = leaf;
            for (int left = pending; left != 0; left &= left - 1) {
                int at = first + Integer.numberOfTrailingZeros(left);
                Object held = in.held(at);
                if (held == null || (sink != null && pass(in, at, held, sink))) {
                    continue;
                }
                pending = left & (left - 1);
                name = in.nameAt(at);
                // Every leaf has a slot for the key 0, which must be looked up only if it was there.
                if ((!in.closing && open(in, at, held)) || (Frozen.thaw(held, at) != null && lookUp())) {
                    return true;
                }
            }
        } while (nextBlock());
        return false;
    }

    /** Reads the first entry of what a slot held, unless its bare key has gone. */
    private boolean open(Leaf in, int at, Object held) {
        if (held instanceof Bucket all) {
            bucket = all;
            boxes = all.size();
            return readBucket();
        }
        Object bare = held instanceof Box box ? box.key() : in.bareKey(at);
        key = bare;
        value = held instanceof Box box ? box.value() : held;
        return bare != null;
    }

    private boolean readBucket() {
        Box box = bucket.at(--boxes);
        key = box.key();
        value = box.value();
        bucket = boxes > 0 ? bucket : Bucket.EMPTY;
        return true;
    }

    /** A leaf that has been replaced has old values, so this finds what the name has now, if anything. */
    private boolean lookUp() {
        long hash = table.hash(name);
        while (true) {
            Leaf in = (Leaf) table.currentLeaf(hash);
            int at = in.seek(name, hash);
            Object held = at < 0 ? null : Frozen.thaw(in.held(at), at);
            if (held == null || open(in, at, held)) {
                return held != null;
            }
        }
    }

    private boolean nextBlock() {
        if (turns == 0 && !enterLeaf()) {
            return false;
        }
        turns--;
        block = (block + stride) & ((1 << bits) - 1);
        first = (int) (((long) block * leaf.slots()) >> bits);
        pending = leaf.heldAmong(first, (int) (((block + 1L) * leaf.slots()) >> bits));
        return true;
    }

    private boolean enterLeaf() {
        if (!hasLeaf()) {
            leaf = leaf.unused(0);
            pending = 0;
            key = null;
            value = null;
            return false;
        }
        leaf = (Leaf) nextLeaf(table);
        // A leaf that fits in one block has too few keys for a crowd.
        bits = leaf.slots() <= Integer.SIZE
                ? 0
                : Integer.SIZE - Integer.numberOfLeadingZeros((leaf.slots() - 1) >> BLOCK_BITS);
        long random = bits == 0 ? 0 : table.hash(prefix);
        turns = 1 << bits;
        block = (int) random;
        stride = (int) (random >>> Integer.SIZE) | 1;
        return true;
    }

    /** The key if it is a {@code long}, and otherwise the name under which it is stored. */
    @Override
    public long longKey() {
        return name;
    }

    /** The key as the table takes it. */
    Object bareKey() {
        return Objects.requireNonNull(key);
    }

    @Override
    public Object key() {
        return key == InHash.KEY ? (Object) name : bareKey();
    }

    @Override
    public Object value() {
        return Objects.requireNonNull(value);
    }

    /** Gives away half of the leaves that it has not entered, or else half of one leaf's turns. */
    @Override
    public @Nullable EntryCursor split() {
        int middle = middle(table);
        if (middle != 0) {
            return new EntryCursor(this, middle);
        }
        if ((turns == 0 && pending == 0 && !(hasLeaf() && enterLeaf())) || turns < SPLITS_FROM) {
            return null;
        }
        EntryCursor other = new EntryCursor(this, 0);
        other.leaf = leaf;
        other.bits = bits;
        other.stride = stride;
        other.turns = turns / 2;
        turns -= other.turns;
        other.block = block + turns * stride;
        return other;
    }
}
