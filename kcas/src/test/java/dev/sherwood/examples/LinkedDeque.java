package dev.sherwood.examples;

import dev.sherwood.kcas.KCas;
import dev.sherwood.kcas.KCasReference;

/**
 * A lock-free doubly linked deque, with removal from the middle in constant time. It is the textbook ring around a
 * sentinel: each change rewrites all its links in one K-CAS, so no thread ever sees the ring half mended.
 */
public final class LinkedDeque<E> {
    /** An element's place in its deque. Its links are null once it has left. */
    public static final class Node<E> {
        private final E element;
        private final KCasReference<Node<E>> previous;
        private final KCasReference<Node<E>> next;

        private Node(E element, Node<E> previous, Node<E> next) {
            this.element = element;
            this.previous = new KCasReference<>(previous);
            this.next = new KCasReference<>(next);
        }
    }

    private final Node<E> sentinel = new Node<>(null, null, null);

    public LinkedDeque() {
        sentinel.previous.set(sentinel);
        sentinel.next.set(sentinel);
    }

    public Node<E> addFirst(E element) {
        while (true) {
            Node<E> node = link(element, sentinel, sentinel.next.get());
            if (node != null) {
                return node;
            }
        }
    }

    public Node<E> addLast(E element) {
        while (true) {
            Node<E> node = link(element, sentinel.previous.get(), sentinel);
            if (node != null) {
                return node;
            }
        }
    }

    /** Returns null if the deque is empty. */
    public E pollFirst() {
        while (true) {
            Node<E> node = sentinel.next.get();
            if (node == sentinel || unlink(sentinel, node, node.next.get())) {
                return node.element;
            }
        }
    }

    /** Returns null if the deque is empty. */
    public E pollLast() {
        while (true) {
            Node<E> node = sentinel.previous.get();
            if (node == sentinel || unlink(node.previous.get(), node, sentinel)) {
                return node.element;
            }
        }
    }

    /** Returns false if the node has already left. */
    public boolean remove(Node<E> node) {
        for (Node<E> left = node.previous.get(); left != null; left = node.previous.get()) {
            if (unlink(left, node, node.next.get())) {
                return true;
            }
        }
        return false;
    }

    private Node<E> link(E element, Node<E> left, Node<E> right) {
        Node<E> node = new Node<>(element, left, right);
        return KCas.compareAndSet(left.next, right, node, right.previous, left, node) ? node : null;
    }

    private boolean unlink(Node<E> left, Node<E> node, Node<E> right) {
        return left != null
                && right != null
                && KCas.builder()
                        .update(left.next, node, right)
                        .update(right.previous, node, left)
                        .update(node.previous, left, null)
                        .update(node.next, right, null)
                        .commit();
    }
}
