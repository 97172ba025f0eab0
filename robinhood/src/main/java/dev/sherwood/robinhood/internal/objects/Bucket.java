package dev.sherwood.robinhood.internal.objects;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map of keys whose hash codes agree. It is a list with a {@link BucketTree} for each class of key, since
 * keys of two classes cannot be compared. They can be equal, though, so a search also goes through the other classes'
 * keys one by one.
 */
public final class Bucket {
    /** It ends every list. */
    static final Bucket EMPTY = new Bucket(Void.class, false, null, null);

    /**
     * Fewer keys are searched by {@code equals} alone. Two hash codes often agree by chance, and such keys should not
     * be lost because their order changes, as that of a scheduled task does.
     */
    private static final int ORDERED_FROM = 8;

    private final Class<?> type;
    private final boolean ordered;
    private final @Nullable BucketTree tree;
    private final Bucket rest;
    private final int size;

    private Bucket(Class<?> type, boolean ordered, @Nullable BucketTree tree, @Nullable Bucket rest) {
        this.type = type;
        this.ordered = ordered;
        this.tree = tree;
        this.rest = rest == null ? this : rest;
        size = rest == null ? 0 : BucketTree.size(tree) + rest.size;
    }

    public int size() {
        return size;
    }

    /** The entry at an index below the size, in some fixed order. */
    Box at(int index) {
        int own = size - rest.size;
        return index < own ? Objects.requireNonNull(tree).at(index) : rest.at(index - own);
    }

    @Nullable
    Object get(Object key) {
        Box box = find(key);
        return box == null ? null : box.value();
    }

    private @Nullable Box find(Object key) {
        Box box = null;
        for (Bucket group = this; group.tree != null; group = group.rest) {
            box = group.type == key.getClass() ? group.tree.find(key, group.ordered) : box;
        }
        for (Bucket group = this; box == null && group.tree != null; group = group.rest) {
            box = group.type == key.getClass() ? null : group.tree.findAnywhere(key);
        }
        return box;
    }

    /** Sets a key's value, or with null removes it. If an equal key is here, that one stays. */
    Bucket with(Object key, @Nullable Object value) {
        Box old = find(key);
        return old == null && value == null ? this : changed(old == null ? key : old.key(), value);
    }

    private Bucket changed(Object key, @Nullable Object value) {
        if (tree != null && type != key.getClass()) {
            return new Bucket(type, ordered, tree, rest.changed(key, value));
        }
        BucketTree next = BucketTree.change(tree, key, value, ordered);
        if (next == null) {
            return rest;
        }
        boolean sorts = !ordered && BucketTree.size(next) == ORDERED_FROM && BucketTree.canOrder(key.getClass());
        return new Bucket(key.getClass(), ordered || sorts, sorts ? next.sorted() : next, rest);
    }
}
