package dev.sherwood.robinhood.internal.scan;

import dev.sherwood.robinhood.internal.segment.InHash;

/** Takes the entries of a map of objects. */
@FunctionalInterface
public interface EntrySink {
    /** If keys are {@code long}s, {@code key} is {@link InHash#KEY}. Otherwise {@code longKey} means nothing. */
    void accept(long longKey, Object key, Object value);
}
