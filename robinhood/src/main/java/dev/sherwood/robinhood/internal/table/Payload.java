package dev.sherwood.robinhood.internal.table;

import org.jspecify.annotations.Nullable;

/** What a key had with it at one moment of a scan. */
public final class Payload {
    /** A value of {@code long} type, or the bits of a {@code long} key's hash that a word on a shelf leaves out. */
    public long number;

    public @Nullable Object key;
    /** A value, or the {@link Bucket} of all the keys that share a word. */
    public @Nullable Object value;
}
