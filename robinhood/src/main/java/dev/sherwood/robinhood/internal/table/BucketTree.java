package dev.sherwood.robinhood.internal.table;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable AVL tree of keys of one class; null is the empty one. A node holds all the keys that compare as equal,
 * so if the class has no order, one node holds them all.
 */
public final class BucketTree {
    public record Pair(Object key, Object value) {}

    private final Pair[] pairs;
    private final @Nullable BucketTree left;
    private final @Nullable BucketTree right;
    private final int height;

    private BucketTree(Pair[] pairs, @Nullable BucketTree left, @Nullable BucketTree right) {
        this.pairs = pairs;
        this.left = left;
        this.right = right;
        height = 1 + Math.max(height(left), height(right));
    }

    /**
     * Whether any two instances can be compared: the class is {@code Comparable} to a plain supertype of its own. One
     * that is comparable to a generic type, such as {@code Box<T>}, may hold things that are not.
     */
    static boolean canOrder(Class<?> type) {
        return Comparable.class.isAssignableFrom(type) && comparesTo(type, type);
    }

    private static boolean comparesTo(@Nullable Type supertype, Class<?> type) {
        if (supertype instanceof ParameterizedType generic) {
            return generic.getRawType() == Comparable.class
                    ? generic.getActualTypeArguments()[0] instanceof Class<?> other && other.isAssignableFrom(type)
                    : comparesTo(generic.getRawType(), type);
        }
        if (!(supertype instanceof Class<?> plain)) {
            return false;
        }
        for (Type implemented : plain.getGenericInterfaces()) {
            if (comparesTo(implemented, type)) {
                return true;
            }
        }
        return comparesTo(plain.getGenericSuperclass(), type);
    }

    @SuppressWarnings("unchecked") // canOrder has checked the type.
    private int compare(Object key, boolean ordered) {
        return ordered ? ((Comparable<Object>) key).compareTo(pairs[0].key) : 0;
    }

    @Nullable
    Pair find(Object key, boolean ordered) {
        for (BucketTree node = this; node != null; ) {
            int order = node.compare(key, ordered);
            if (order == 0) {
                return node.findHere(key);
            }
            node = order < 0 ? node.left : node.right;
        }
        return null;
    }

    @Nullable
    Pair findAnywhere(Object key) {
        Pair pair = findHere(key);
        if (pair == null && left != null) {
            pair = left.findAnywhere(key);
        }
        return pair == null && right != null ? right.findAnywhere(key) : pair;
    }

    private @Nullable Pair findHere(Object key) {
        for (Pair pair : pairs) {
            if (pair.key == key || key.equals(pair.key)) {
                return pair;
            }
        }
        return null;
    }

    /** Sets the value of a key, or removes it if the value is null. The key is new, or the very one that is here. */
    static @Nullable BucketTree change(@Nullable BucketTree tree, Object key, @Nullable Object value, boolean ordered) {
        if (tree == null) {
            return value == null ? null : new BucketTree(new Pair[] {new Pair(key, value)}, null, null);
        }
        int order = tree.compare(key, ordered);
        if (order != 0) {
            return order < 0
                    ? balanced(tree.pairs, change(tree.left, key, value, ordered), tree.right)
                    : balanced(tree.pairs, tree.left, change(tree.right, key, value, ordered));
        }
        Pair[] pairs = change(tree.pairs, key, value);
        if (pairs.length > 0) {
            return new BucketTree(pairs, tree.left, tree.right);
        }
        return tree.right == null ? tree.left : balanced(tree.right.first(), tree.left, tree.right.withoutFirst());
    }

    private static Pair[] change(Pair[] pairs, Object key, @Nullable Object value) {
        Pair[] next = new Pair[pairs.length + 1];
        int size = 0;
        for (Pair pair : pairs) {
            if (pair.key != key) {
                next[size++] = pair;
            }
        }
        if (value != null) {
            next[size++] = new Pair(key, value);
        }
        return size == next.length ? next : Arrays.copyOf(next, size);
    }

    int keysAtRoot() {
        return pairs.length;
    }

    /** The keys of a tree that has no order yet, in one that has. */
    @Nullable
    BucketTree sorted() {
        BucketTree tree = null;
        for (Pair pair : pairs) {
            tree = change(tree, pair.key, pair.value, true);
        }
        return tree;
    }

    private Pair[] first() {
        return left == null ? pairs : left.first();
    }

    private @Nullable BucketTree withoutFirst() {
        return left == null ? right : balanced(pairs, left.withoutFirst(), right);
    }

    private static int height(@Nullable BucketTree tree) {
        return tree == null ? 0 : tree.height;
    }

    /** Joins two trees whose heights differ by at most two. */
    private static BucketTree balanced(Pair[] pairs, @Nullable BucketTree left, @Nullable BucketTree right) {
        if (left != null && left.height > height(right) + 1) {
            if (height(left.left) >= height(left.right)) {
                return new BucketTree(left.pairs, left.left, new BucketTree(pairs, left.right, right));
            }
            BucketTree inner = Objects.requireNonNull(left.right);
            return new BucketTree(
                    inner.pairs,
                    new BucketTree(left.pairs, left.left, inner.left),
                    new BucketTree(pairs, inner.right, right));
        }
        if (right != null && right.height > height(left) + 1) {
            if (height(right.right) >= height(right.left)) {
                return new BucketTree(right.pairs, new BucketTree(pairs, left, right.left), right.right);
            }
            BucketTree inner = Objects.requireNonNull(right.left);
            return new BucketTree(
                    inner.pairs,
                    new BucketTree(pairs, left, inner.left),
                    new BucketTree(right.pairs, inner.right, right.right));
        }
        return new BucketTree(pairs, left, right);
    }

    /** Visits the pairs of some trees, each node before its children. It allocates nothing once it has been made. */
    static final class Walk implements Iterator<Pair> {
        /** The trees that are still to come, and at most one subtree for each level of the one in hand. */
        private final ArrayDeque<BucketTree> pending;

        private Pair[] pairs = {};
        private int taken;

        Walk(BucketTree[] trees) {
            int tallest = 0;
            for (BucketTree tree : trees) {
                tallest = Math.max(tallest, tree.height);
            }
            pending = new ArrayDeque<>(trees.length + tallest);
            Collections.addAll(pending, trees);
        }

        @Override
        public boolean hasNext() {
            return taken < pairs.length || !pending.isEmpty();
        }

        @Override
        public Pair next() {
            if (taken == pairs.length) {
                BucketTree node = pending.pop();
                if (node.right != null) {
                    pending.push(node.right);
                }
                if (node.left != null) {
                    pending.push(node.left);
                }
                pairs = node.pairs;
                taken = 0;
            }
            return pairs[taken++];
        }
    }
}
