package dev.sherwood.robinhood.internal.table;

/**
 * What a table does with one key. In a set, a put is an add, and where keys expire their deadline is their value. Each
 * returns one if it did what its name says, and otherwise zero, unless noted.
 */
public enum Call {
    CONTAINS,
    /** Returns the value, or the operand if the key is absent. */
    GET,
    REMOVE,
    REMOVE_IF_EXPECTED,
    REPLACE,
    REPLACE_IF_EXPECTED,
    /** Returns one if the key was absent. */
    PUT,
    PUT_IF_ABSENT,
    /** Adds to the value, which starts from zero. Returns one if the key was absent. */
    ADD,
    /** The same, but returns the sum. */
    ADD_AND_GET,
    /** Puts a key that expires, with the operand as the time of its event. Returns one unless that is a repeat. */
    PUT_AT,
    /** Puts an absent key that expires, with the operand as its deadline. */
    RESTORE;

    /** Whether it leaves a key absent, or as it was. */
    public boolean storesNothing() {
        return this == CONTAINS || this == GET || this == REMOVE || this == REMOVE_IF_EXPECTED;
    }

    /** What it returns for a key that is absent, and stays so. */
    public long ifAbsent(long operand) {
        return this == GET ? operand : 0;
    }
}
