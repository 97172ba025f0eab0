package dev.sherwood.robinhood.internal.bulk;

import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.PagedSegment;
import dev.sherwood.robinhood.internal.segment.Text;
import dev.sherwood.robinhood.internal.segment.Utf8;
import dev.sherwood.robinhood.internal.segment.Words;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.Probe;
import dev.sherwood.robinhood.internal.table.Table;
import dev.sherwood.robinhood.internal.table.Texts;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The strings of one bulk call, as an array or as a column: bytes, and the offsets at which each key starts and the
 * last ends. It works through them in order, with the cache misses of each group overlapped as in a {@link Batch}.
 */
public final class TextBatch {
    /** A key has two misses, and more bytes than a number. */
    private static final int GROUP = Batch.GROUP / 2;

    private static final byte[] NO_BYTES = {};
    private static final int[] NO_OFFSETS = {};

    private final String @Nullable [] strings;
    private final byte[] bytes;
    private final int[] offsets;
    private final int to;

    /** The index of the group's first key. */
    private int start;

    private int size;

    // The group. A string that is no key is null. One more hash takes a sum, or the compiler would drop the loads.
    private final byte[] @Nullable [] keys;
    private final long[] ranges;
    private final long[] hashes;

    private TextBatch(String @Nullable [] strings, byte[] bytes, int[] offsets, int from, int to) {
        this.strings = strings;
        this.bytes = bytes;
        this.offsets = offsets;
        this.to = to;
        start = from;
        keys = new byte[Math.min(GROUP, to - from)][];
        ranges = new long[keys.length];
        hashes = new long[keys.length + 1];
    }

    public static TextBatch of(String[] keys, int from, int to) {
        Objects.checkFromToIndex(from, to, keysIn(keys));
        return new TextBatch(keys, NO_BYTES, NO_OFFSETS, from, to);
    }

    public static TextBatch of(byte[] bytes, int[] offsets, int from, int to) {
        Objects.requireNonNull(bytes, "bytes");
        Objects.checkFromToIndex(from, to, keysIn(offsets));
        for (int key = from; key < to; key++) {
            if (offsets[key] < 0 || offsets[key] > offsets[key + 1] || offsets[key + 1] > bytes.length) {
                throw new IndexOutOfBoundsException("the offsets of key " + key + " are " + offsets[key] + " and "
                        + offsets[key + 1] + ", which is no range of " + bytes.length + " bytes");
            }
        }
        return new TextBatch(null, bytes, offsets, from, to);
    }

    public static int keysIn(String[] keys) {
        return Objects.requireNonNull(keys, "keys").length;
    }

    /** Refuses a string that no table can store. */
    public static void checkStorable(String key) {
        if (!Utf8.isKey(key)) {
            throw Utf8.refusal("the key", key);
        }
    }

    /** A column with no keys may have no offset either. */
    public static int keysIn(int[] offsets) {
        return Math.max(0, Objects.requireNonNull(offsets, "offsets").length - 1);
    }

    /** Returns how many calls gave one, and records which if it is given an array. With no operands, each is one. */
    public int each(Texts table, Call call, long @Nullable [] operands, boolean @Nullable [] results) {
        SetBatches.checkLength(results, to);
        check(call);
        int count = 0;
        while (advance(table, call)) {
            for (int i = 0; i < size; i++) {
                long result = apply(table, call, i, operands == null ? 1 : operands[start + i]);
                count += SetBatches.record(result != 0, results, start + i);
            }
        }
        return count;
    }

    public void get(Texts table, long[] values, long fallback) {
        Batch.checkLength("values", Objects.requireNonNull(values, "values").length, to);
        check(Call.GET);
        while (advance(table, Call.GET)) {
            for (int i = 0; i < size; i++) {
                values[start + i] = apply(table, Call.GET, i, fallback);
            }
        }
    }

    /** Refuses a bad key before anything has changed. */
    private void check(Call call) {
        for (int key = start; key < to; key++) {
            if (strings != null && strings[key] == null) {
                throw new NullPointerException("key " + key + " is null");
            }
            if (call.storesNothing()) {
                continue;
            }
            if (strings != null && !Utf8.isKey(strings[key])) {
                throw Utf8.refusal("key " + key, strings[key]);
            }
            if (strings == null && offsets[key + 1] - offsets[key] > Text.LONGEST) {
                throw Text.tooLong("key " + key, offsets[key + 1] - offsets[key]);
            }
        }
    }

    private long apply(Texts table, Call call, int i, long operand) {
        byte[] key = keys[i];
        return key == null ? call.ifAbsent(operand) : table.callHashed(call, hashes[i], key, ranges[i], 0, operand);
    }

    /** Hashes and fetches the next group, and returns whether there is one. */
    private boolean advance(Texts texts, Call call) {
        start += size;
        size = Math.min(GROUP, to - start);
        Table table = texts.table();
        for (int i = 0; i < size; i++) {
            byte[] key = bytes;
            if (strings != null) {
                String string = strings[start + i];
                key = call.storesNothing() ? Utf8.bytesOf(string) : string.getBytes(StandardCharsets.UTF_8);
            }
            keys[i] = key;
            if (key != null) {
                int from = strings == null ? offsets[start + i] : 0;
                int end = strings == null ? offsets[start + i + 1] : key.length;
                ranges[i] = Text.range(from, end);
                hashes[i] = table.hash(key, from, end);
            }
        }
        if (size > 0) {
            texts.prepare(call);
            hashes[hashes.length - 1] = touchHomes(table) + touchRecords(table);
        }
        return size > 0;
    }

    /** The reads race, which is harmless as their sum means nothing. */
    private long touchHomes(Table table) {
        Layout layout = table.layout();
        long sum = 0;
        for (int i = 0; i < size; i++) {
            long[] slots = ((PagedSegment) table.hintedLeaf(hashes[i])).slots;
            int home = table.home(layout, slots, layout.word(hashes[i]));
            sum += slots[home] + slots[Math.min(home + Batch.FOR_WRITES, slots.length - 1)];
        }
        return sum;
    }

    private long touchRecords(Table table) {
        Layout layout = table.layout();
        long sum = 0;
        for (int i = 0; i < size; i++) {
            PagedSegment leaf = (PagedSegment) table.hintedLeaf(hashes[i]);
            long word = layout.word(hashes[i]);
            long slot =
                    Words.peek(leaf.slots, Probe.seek(layout, leaf.slots, table.home(layout, leaf.slots, word), word));
            sum += layout.order(slot) == word ? leaf.touch(slot, ranges[i]) : 0;
        }
        return sum;
    }
}
