package dev.sherwood.robinhood.internal.scan;

import dev.sherwood.robinhood.internal.table.Table;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A scan that starts on first use and splits between segments. Its size is only an estimate. */
public abstract class ScanSpliterator {
    final Table table;
    private final int characteristics;
    private @Nullable Cursor cursor;
    private long estimate;

    private ScanSpliterator(Table table, int characteristics) {
        this.table = table;
        this.characteristics = characteristics | Spliterator.CONCURRENT | Spliterator.NONNULL;
    }

    final Cursor cursor() {
        if (cursor == null) {
            estimate = table.count();
            cursor = new Cursor(table);
        }
        return cursor;
    }

    /** Gives about half of what is left to a new spliterator, and returns that, or null if there is too little. */
    final <S extends ScanSpliterator> @Nullable S shareWith(S fresh) {
        ScanSpliterator other = fresh;
        other.cursor = cursor().split();
        if (other.cursor == null) {
            return null;
        }
        other.estimate = estimate / 2;
        estimate -= other.estimate;
        return fresh;
    }

    public final long estimateSize() {
        cursor();
        return estimate;
    }

    public final int characteristics() {
        return characteristics;
    }

    /** The {@code long} keys, or else the {@code long} values. */
    static final class OfLongs extends ScanSpliterator implements Spliterator.OfLong {
        private final boolean ofKeys;

        OfLongs(Table table, boolean ofKeys) {
            super(table, ofKeys ? DISTINCT : 0);
            this.ofKeys = ofKeys;
        }

        @Override
        public boolean tryAdvance(LongConsumer action) {
            Objects.requireNonNull(action, "action");
            boolean found = cursor().advance();
            if (found) {
                action.accept(ofKeys ? cursor().longKey() : cursor().longValue());
            }
            return found;
        }

        @Override
        public Spliterator.@Nullable OfLong trySplit() {
            return shareWith(new OfLongs(table, ofKeys));
        }
    }

    /** Something made from each entry. */
    public static final class Of<T> extends ScanSpliterator implements Spliterator<T> {
        private final Function<Cursor, T> element;

        public Of(Table table, int characteristics, Function<Cursor, T> element) {
            super(table, characteristics);
            this.element = element;
        }

        @Override
        public boolean tryAdvance(Consumer<? super T> action) {
            Objects.requireNonNull(action, "action");
            boolean found = cursor().advance();
            if (found) {
                action.accept(element.apply(cursor()));
            }
            return found;
        }

        @Override
        public @Nullable Spliterator<T> trySplit() {
            return shareWith(new Of<>(table, characteristics(), element));
        }
    }
}
