package dev.sherwood.robinhood.internal;

/** The operations of a {@link Table} that is a set. */
public interface Membership {
    long hash(long key);

    boolean addHash(long hash);

    boolean removeHash(long hash);

    boolean containsHash(long hash);

    default boolean add(long key) {
        return addHash(hash(key));
    }

    default boolean remove(long key) {
        return removeHash(hash(key));
    }

    default boolean contains(long key) {
        return containsHash(hash(key));
    }
}
