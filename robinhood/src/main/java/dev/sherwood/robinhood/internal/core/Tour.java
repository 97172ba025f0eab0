package dev.sherwood.robinhood.internal.core;

/**
 * The leaves of a scan. It takes one at a time from the tree, and a scan stays on that one even if it is replaced, so
 * each hash is visited once. The order is drawn from the table's version, so an unchanged table scans the same way
 * again.
 */
public abstract class Tour {
    private final long salt;
    private int position;
    private int end;

    /** A hash that leads to the leaf in hand. */
    protected long prefix;

    protected Tour(Tree table) {
        salt = table.hash(table.version());
        end = table.hasNoKeys() ? 0 : Tree.POSITIONS;
    }

    /** A tour of no leaves. */
    protected Tour() {
        salt = 0;
    }

    /** Takes over the leaves of another tour from its {@link #middle} on, or none if that is zero. */
    protected Tour(Tour other, int middle) {
        salt = other.salt;
        position = middle;
        if (middle > 0) {
            end = other.end;
            other.end = middle;
        }
    }

    protected final boolean hasLeaf() {
        return position < end;
    }

    protected final Object nextLeaf(Tree table) {
        prefix = hashAt(position);
        Object leaf = table.currentLeaf(prefix);
        position += table.span(leaf);
        return leaf;
    }

    private long hashAt(int at) {
        return at == 0 ? salt : Tree.hashAt(at) ^ salt;
    }

    /** The position that about halves the leaves that it has not entered, or zero if fewer than two are left. */
    protected final int middle(Tree table) {
        if (end - position < 2) {
            return 0;
        }
        // The roundest position in the range is a boundary if any is.
        int middle = (end - 1) & -Integer.highestOneBit(position ^ (end - 1));
        return middle % table.span(table.currentLeaf(hashAt(middle))) == 0 ? middle : 0;
    }
}
