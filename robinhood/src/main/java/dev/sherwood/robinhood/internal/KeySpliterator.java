package dev.sherwood.robinhood.internal;

import java.util.Objects;
import java.util.Spliterator;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A scan that starts on first use and splits between segments. Its size is only an estimate. */
final class KeySpliterator implements Spliterator.OfLong {
    private final Table table;
    private @Nullable Cursor cursor;
    private long estimate;

    KeySpliterator(Table table) {
        this.table = table;
    }

    private Cursor cursor() {
        if (cursor == null) {
            estimate = table.size();
            cursor = new Cursor(table);
        }
        return cursor;
    }

    @Override
    public boolean tryAdvance(LongConsumer action) {
        Objects.requireNonNull(action, "action");
        Cursor keys = cursor();
        if (!keys.hasNext()) {
            return false;
        }
        action.accept(keys.nextLong());
        return true;
    }

    @Override
    public Spliterator.@Nullable OfLong trySplit() {
        KeySpliterator other = new KeySpliterator(table);
        other.cursor = cursor().split();
        if (other.cursor == null) {
            return null;
        }
        other.estimate = estimate / 2;
        estimate -= other.estimate;
        return other;
    }

    @Override
    public long estimateSize() {
        cursor();
        return estimate;
    }

    @Override
    public int characteristics() {
        return CONCURRENT | DISTINCT | NONNULL;
    }
}
