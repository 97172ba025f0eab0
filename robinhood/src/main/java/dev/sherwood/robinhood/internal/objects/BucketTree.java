package dev.sherwood.robinhood.internal.objects;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable AVL tree of keys of one class; null is the empty one. A node holds all the keys that compare as equal,
 * so if the class has no order, one node holds them all.
 */
final class BucketTree {
    private final Box[] boxes;
    private final @Nullable BucketTree left;
    private final @Nullable BucketTree right;
    private final int height;
    private final int size;

    private BucketTree(Box[] boxes, @Nullable BucketTree left, @Nullable BucketTree right) {
        this.boxes = boxes;
        this.left = left;
        this.right = right;
        height = 1 + Math.max(height(left), height(right));
        size = size(left) + boxes.length + size(right);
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
        return ordered ? ((Comparable<Object>) key).compareTo(boxes[0].key()) : 0;
    }

    @Nullable
    Box find(Object key, boolean ordered) {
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
    Box findAnywhere(Object key) {
        Box box = findHere(key);
        if (box == null && left != null) {
            box = left.findAnywhere(key);
        }
        return box == null && right != null ? right.findAnywhere(key) : box;
    }

    private @Nullable Box findHere(Object key) {
        for (Box box : boxes) {
            if (box.key() == key || key.equals(box.key())) {
                return box;
            }
        }
        return null;
    }

    /** Sets the value of a key, or removes it if the value is null. The key is new, or the very one that is here. */
    static @Nullable BucketTree change(@Nullable BucketTree tree, Object key, @Nullable Object value, boolean ordered) {
        if (tree == null) {
            return value == null ? null : new BucketTree(new Box[] {new Box(key, value)}, null, null);
        }
        int order = tree.compare(key, ordered);
        if (order != 0) {
            return order < 0
                    ? balanced(tree.boxes, change(tree.left, key, value, ordered), tree.right)
                    : balanced(tree.boxes, tree.left, change(tree.right, key, value, ordered));
        }
        Box[] boxes = change(tree.boxes, key, value);
        if (boxes.length > 0) {
            return new BucketTree(boxes, tree.left, tree.right);
        }
        return tree.right == null ? tree.left : balanced(tree.right.first(), tree.left, tree.right.withoutFirst());
    }

    private static Box[] change(Box[] boxes, Object key, @Nullable Object value) {
        Box[] next = new Box[boxes.length + 1];
        int size = 0;
        for (Box box : boxes) {
            if (box.key() != key) {
                next[size++] = box;
            }
        }
        if (value != null) {
            next[size++] = new Box(key, value);
        }
        return size == next.length ? next : Arrays.copyOf(next, size);
    }

    /** The keys of a tree that has no order yet, in one that has. */
    @Nullable
    BucketTree sorted() {
        BucketTree tree = null;
        for (Box box : boxes) {
            tree = change(tree, box.key(), box.value(), true);
        }
        return tree;
    }

    private Box[] first() {
        return left == null ? boxes : left.first();
    }

    private @Nullable BucketTree withoutFirst() {
        return left == null ? right : balanced(boxes, left.withoutFirst(), right);
    }

    private static int height(@Nullable BucketTree tree) {
        return tree == null ? 0 : tree.height;
    }

    /** Joins two trees whose heights differ by at most two. */
    private static BucketTree balanced(Box[] boxes, @Nullable BucketTree left, @Nullable BucketTree right) {
        if (height(left) > height(right) + 1) {
            BucketTree tall = Objects.requireNonNull(left);
            tall = height(tall.left) < height(tall.right) ? tall.turnedLeft() : tall;
            return new BucketTree(boxes, tall, right).turnedRight();
        }
        if (height(right) > height(left) + 1) {
            BucketTree tall = Objects.requireNonNull(right);
            tall = height(tall.right) < height(tall.left) ? tall.turnedRight() : tall;
            return new BucketTree(boxes, left, tall).turnedLeft();
        }
        return new BucketTree(boxes, left, right);
    }

    private BucketTree turnedLeft() {
        BucketTree top = Objects.requireNonNull(right);
        return new BucketTree(top.boxes, new BucketTree(boxes, left, top.left), top.right);
    }

    private BucketTree turnedRight() {
        BucketTree top = Objects.requireNonNull(left);
        return new BucketTree(top.boxes, top.left, new BucketTree(boxes, top.right, right));
    }

    static int size(@Nullable BucketTree tree) {
        return tree == null ? 0 : tree.size;
    }

    Box at(int index) {
        int here = index - size(left);
        if (here < 0) {
            return Objects.requireNonNull(left).at(index);
        }
        return here < boxes.length ? boxes[here] : Objects.requireNonNull(right).at(here - boxes.length);
    }
}
