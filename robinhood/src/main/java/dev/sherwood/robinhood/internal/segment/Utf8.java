package dev.sherwood.robinhood.internal.segment;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Between strings and their bytes. The JDK's own conversions put {@code ?} or U+FFFD for what they cannot convert. */
public final class Utf8 {
    private static final int MALFORMED = -1;

    /** No {@code char} takes more bytes than this. */
    private static final int WIDEST = 3;

    private static final long ONES = 0x0101010101010101L;

    private Utf8() {}

    /** Whether a string has a UTF-8 that is short enough. */
    public static boolean isKey(String key) {
        for (int at = 0, length = Objects.requireNonNull(key, "key").length(); at < length; at++) {
            if (key.charAt(at) >= Character.MIN_SURROGATE) {
                return fits(key);
            }
        }
        return key.length() <= Text.LONGEST / WIDEST || fits(key);
    }

    private static boolean fits(String key) {
        long length = encode(key, null);
        return length != MALFORMED && length <= Text.LONGEST;
    }

    /** A string's UTF-8, or null if it is no key. Bytes are quicker to check than characters, so those come second. */
    public static byte @Nullable [] bytesOf(String key) {
        if (Objects.requireNonNull(key, "key").length() > Text.LONGEST / WIDEST && !fits(key)) {
            return null;
        }
        byte[] bytes = key.getBytes(StandardCharsets.UTF_8);
        return !mayHaveQuestionMark(bytes) || isKey(key) ? bytes : null;
    }

    /** It looks at eight bytes at once, by Mycroft's test for a byte of zero. */
    private static boolean mayHaveQuestionMark(byte[] bytes) {
        int last = bytes.length - Long.BYTES;
        if (last < 0) {
            return true;
        }
        long found = zerosIn(Text.eight(bytes, last) ^ ('?' * ONES));
        for (int at = 0; at < last; at += Long.BYTES) {
            found |= zerosIn(Text.eight(bytes, at) ^ ('?' * ONES));
        }
        return (found & (ONES << (Byte.SIZE - 1))) != 0;
    }

    private static long zerosIn(long eight) {
        return (eight - ONES) & ~eight;
    }

    /** The error for a string that is no key, which goes by this name. */
    public static IllegalArgumentException refusal(String name, String key) {
        long length = encode(key, null);
        return length == MALFORMED
                ? new IllegalArgumentException(name + " has half of a surrogate pair, and so has no UTF-8")
                : Text.tooLong(name, length);
    }

    /** The bytes of a key that is about to be stored. */
    public static byte[] storable(String key) {
        byte[] bytes = bytesOf(key);
        if (bytes == null) {
            throw refusal("the key", key);
        }
        return bytes;
    }

    /** Returns the length of a string's UTF-8, and writes that if it is given an array. It allocates nothing. */
    public static long encode(String key, byte @Nullable [] into) {
        long length = 0;
        for (int at = 0; at < key.length(); ) {
            int code = key.codePointAt(at);
            if (code >= Character.MIN_SURROGATE && code <= Character.MAX_SURROGATE) {
                return MALFORMED;
            }
            int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
            for (int left = more; into != null && left >= 0; left--) {
                int bits = code >> (6 * left);
                int marked = left < more ? 0x80 | (bits & 0x3f) : more == 0 ? bits : (0xff80 >> more) | bits;
                into[(int) length + more - left] = (byte) marked;
            }
            length += more + 1;
            at += more == 3 ? 2 : 1;
        }
        return length;
    }

    public static String decode(byte[] bytes, long range) {
        String key = new String(bytes, Text.from(range), Text.length(range), StandardCharsets.UTF_8);
        if (key.indexOf(0xfffd) >= 0) {
            byte[] again = key.getBytes(StandardCharsets.UTF_8);
            if (!Arrays.equals(again, 0, again.length, bytes, Text.from(range), Text.to(range))) {
                throw new IllegalStateException("a key is not UTF-8, and so is no String: "
                        + "read the keys as bytes, with the collection's own forEach");
            }
        }
        return key;
    }
}
