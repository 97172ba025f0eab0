package dev.sherwood.robinhood.internal.segment;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/**
 * A key that is a string of bytes. It is passed as an array and a <em>range</em>, which packs its start and length in
 * one {@code long}. In a page it is a <em>record</em>: its length, and then its bytes.
 */
public final class Text {
    public static final int LONGEST = 65_535;

    /** A record starts with its length if that is less than this, and otherwise with this and two bytes of length. */
    private static final int ESCAPE = 0xff;

    private static final VarHandle EIGHT = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Text() {}

    public static long range(int from, int to) {
        return (long) from << Integer.SIZE | (to - from);
    }

    /** A caller's range, which may be too long to be a key. */
    public static long checkedRange(byte[] key, int from, int to) {
        Objects.checkFromToIndex(from, to, Objects.requireNonNull(key, "key").length);
        return range(from, to);
    }

    /** A caller's range, which is about to be stored. */
    public static long storableRange(byte[] key, int from, int to) {
        if (length(checkedRange(key, from, to)) > LONGEST) {
            throw tooLong("the key", to - from);
        }
        return range(from, to);
    }

    public static IllegalArgumentException tooLong(String name, long length) {
        return new IllegalArgumentException(
                name + " is too long: it has " + length + " bytes, and the most is " + LONGEST);
    }

    public static int from(long range) {
        return (int) (range >>> Integer.SIZE);
    }

    public static int length(long range) {
        return (int) range;
    }

    public static int to(long range) {
        return from(range) + length(range);
    }

    static int recordSize(long range) {
        return length(range) + (length(range) < ESCAPE ? 1 : 3);
    }

    /** The range of the key whose record starts here. */
    static long inRecord(byte[] page, int at) {
        int length = page[at] & 0xff;
        return length < ESCAPE
                ? range(at + 1, at + 1 + length)
                : range(at + 3, at + 3 + ((page[at + 1] & 0xff) << Byte.SIZE | (page[at + 2] & 0xff)));
    }

    static void writeRecord(byte[] key, long range, byte[] page, int at) {
        int length = length(range);
        page[at] = (byte) Math.min(length, ESCAPE);
        if (length >= ESCAPE) {
            page[at + 1] = (byte) (length >>> Byte.SIZE);
            page[at + 2] = (byte) length;
        }
        System.arraycopy(key, from(range), page, at + recordSize(range) - length, length);
    }

    /** It goes by the key's length, so that the reads of the bytes need not wait for the record's. */
    static boolean isRecordOf(byte[] page, int at, byte[] key, long range) {
        int length = length(range);
        boolean isAsLong = length < ESCAPE ? page[at] == (byte) length : length(inRecord(page, at)) == length;
        int end = at + recordSize(range);
        return isAsLong && Arrays.equals(page, end - length, end, key, from(range), to(range));
    }

    static long eight(byte[] bytes, int at) {
        return (long) EIGHT.get(bytes, at);
    }
}
