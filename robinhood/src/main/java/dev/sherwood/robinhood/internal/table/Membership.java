package dev.sherwood.robinhood.internal.table;

/** The operations of a {@link Table} that is a set, on keys that it has hashed. */
public interface Membership {
    /** This same object. */
    Table table();

    boolean addHash(long hash);

    boolean removeHash(long hash);

    boolean containsHash(long hash);

    /** The same, for slots that are in cache. There a mispredicted branch costs more than a few instructions. */
    boolean containsCached(long hash);
}
