package dev.sherwood.robinhood.internal.scan;

import java.util.PrimitiveIterator;
import java.util.function.LongPredicate;

/** A scan of {@code long} keys as an iterator. */
final class KeyIterator implements PrimitiveIterator.OfLong {
    private final Cursor cursor;
    private final LongPredicate remover;
    private long lastKey;
    private boolean removable;

    KeyIterator(Cursor cursor, LongPredicate remover) {
        this.cursor = cursor;
        this.remover = remover;
    }

    @Override
    public boolean hasNext() {
        return cursor.hasNext();
    }

    @Override
    public long nextLong() {
        lastKey = cursor.next().longKey();
        removable = true;
        return lastKey;
    }

    @Override
    @SuppressWarnings("ReturnValueIgnored") // Another thread may have removed the key first.
    public void remove() {
        if (!removable) {
            throw new IllegalStateException("remove must follow a call of next");
        }
        remover.test(lastKey);
        removable = false;
    }
}
