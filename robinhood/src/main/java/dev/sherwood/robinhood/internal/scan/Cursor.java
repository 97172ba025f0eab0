package dev.sherwood.robinhood.internal.scan;

import dev.sherwood.robinhood.internal.core.Scan;
import dev.sherwood.robinhood.internal.segment.Hash;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Text;
import dev.sherwood.robinhood.internal.segment.Utf8;
import dev.sherwood.robinhood.internal.table.Payload;
import dev.sherwood.robinhood.internal.table.Table;
import dev.sherwood.robinhood.internal.table.WideTable;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A scan of a Robin Hood table, an entry at a time. It reads each entry afresh when its word's turn comes. */
public final class Cursor extends Walk implements Scan {
    private static final byte[] NO_BYTES = {};

    private final Layout layout;
    private final Payload payload = new Payload();
    /** The positions of a whole segment's words, in the order of the scan. */
    private int[] order = {};
    // A string, as bytes and as itself.
    private byte[] buffer = NO_BYTES;
    private @Nullable String decoded;

    /** The hash in the word of the payload. */
    private long wordHash;
    /** Whether the payload has been read, and is still to be moved to. */
    private boolean isAhead;

    public Cursor(Table table) {
        super(table, true);
        layout = table.layout();
    }

    private Cursor(Cursor other, int middle) {
        super(other, middle);
        layout = other.layout;
    }

    @Override
    void arrange() {
        long[] words = block.words();
        if (order.length < block.size()) {
            order = new int[words.length];
        }
        for (int position = 0, size = block.size(); position < size; position++) {
            order[shuffle.placeOf(words[position], position)] = position;
        }
    }

    @Override
    public boolean hasNext() {
        decoded = null;
        isAhead = isAhead || payload.nextTie();
        while (!isAhead) {
            if (!hasWord()) {
                payload.clearTies(null);
                return false;
            }
            int position = isWhole ? order[taken++] : taken++;
            long word = block.words()[position];
            wordHash = layout.hashOf(word, prefix);
            isAhead = table.fetch(segment, block.index(position), word, wordHash, payload);
        }
        return true;
    }

    @Override
    public boolean advance() {
        boolean found = hasNext();
        isAhead = false;
        return found;
    }

    public long hash() {
        return wordHash;
    }

    @Override
    public long longKey() {
        return Hash.key(wordHash, inverse);
    }

    /** A value, or a deadline. */
    public long longValue() {
        return payload.value;
    }

    /** The high half of a wide key. */
    public long high() {
        return ((WideTable) table).high(longKey(), low());
    }

    public long low() {
        return payload.low;
    }

    /** The page that holds a string. */
    public byte[] page() {
        return Objects.requireNonNull(payload.pages).pageOf(payload.low);
    }

    /** The string's range in its page. */
    public long range() {
        return Objects.requireNonNull(payload.pages).rangeOf(payload.low);
    }

    public int length() {
        return Text.length(range());
    }

    /** An array that starts with a copy of the string, which a caller may spoil. The next call uses it again. */
    public byte[] bytes() {
        if (buffer.length < length()) {
            buffer = new byte[Math.max(length(), 2 * buffer.length)];
        }
        System.arraycopy(page(), Text.from(range()), buffer, 0, length());
        return buffer;
    }

    @Override
    public Object key() {
        if (layout.hasPages()) {
            decoded = decoded != null ? decoded : Utf8.decode(page(), range());
            return decoded;
        }
        return layout.isWide() ? new UUID(high(), low()) : (Object) longKey();
    }

    @Override
    public Object value() {
        return longValue();
    }

    /** It splits only between segments. */
    @Override
    public @Nullable Cursor split() {
        int middle = middle(table);
        return middle == 0 ? null : new Cursor(this, middle);
    }
}
