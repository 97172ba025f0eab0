package dev.sherwood.robinhood.internal.segment;

/** Stands for a {@code long} key wherever a key goes with its hash: such a key is all in that hash. */
public enum InHash {
    KEY
}
