package dev.sherwood.robinhood.internal.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.OutputStream;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.zip.CRC32C;

/**
 * The twelve bytes that start everything stored: magic, version, kind and their checksum. Every later version must
 * keep them, since they are how an old reader tells a newer stream from a damaged one. See docs/format.md.
 */
public enum StreamKind {
    LONG_SET(1, "a set of longs"),
    LONG_LONG_MAP(2, "a map of longs to longs"),
    LONG_MAP(3, "a map of longs to objects"),
    OBJECT_MAP(4, "a map of objects"),
    VIEW(5, "a view"),
    PAIR_VIEW(6, "a view of a map of longs to longs"),
    KEYS_WITH_VALUE(7, "a view of a map's keys"),
    UUID_SET(8, "a set of UUIDs"),
    EXPIRING_LONG_SET(9, "a set of longs that expire"),
    EXPIRING_UUID_SET(10, "a set of UUIDs that expire"),
    STRING_SET(11, "a set of strings"),
    STRING_LONG_MAP(12, "a map of strings to longs"),
    EXPIRING_STRING_SET(13, "a set of strings that expire");

    private static final int MAGIC = 0x53485257; // "SHRW"
    private static final int VERSION = 1;
    private static final int CHECKED_BYTES = 8;
    private static final int BYTES = CHECKED_BYTES + Integer.BYTES;

    private final int kind;
    private final String contents;

    StreamKind(int kind, String contents) {
        this.kind = kind;
        this.contents = contents;
    }

    public void write(OutputStream out) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(BYTES);
        bytes.putInt(MAGIC).putShort((short) VERSION).putShort((short) kind);
        bytes.putInt(checksum(bytes.array()));
        out.write(bytes.array());
    }

    public static StreamKind read(InputStream in) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(BYTES);
        fill(in, bytes.array(), 0, Integer.BYTES);
        if (bytes.getInt() != MAGIC) {
            throw new StreamCorruptedException(
                    "the stream is not Sherwood's, or is altered: its magic number is wrong");
        }
        fill(in, bytes.array(), Integer.BYTES, BYTES - Integer.BYTES);
        int version = bytes.getChar();
        int kind = bytes.getChar();
        if (bytes.getInt() != checksum(bytes.array()) || version == 0) {
            throw altered("its header is damaged");
        }
        if (version > VERSION) {
            throw new InvalidObjectException(
                    "the stream is newer than this library: its format is version " + version + ", not " + VERSION);
        }
        for (StreamKind header : values()) {
            if (header.kind == kind) {
                return header;
            }
        }
        throw new InvalidObjectException("the stream is newer than this library: it holds unknown kind " + kind);
    }

    /** Reads a header, which must be this one. */
    public void expect(InputStream in) throws IOException {
        StreamKind found = read(Objects.requireNonNull(in, "in"));
        if (found != this) {
            throw new InvalidObjectException("the stream holds " + found.contents + ", not " + contents);
        }
    }

    private static int checksum(byte[] bytes) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes, 0, CHECKED_BYTES);
        return (int) checksum.getValue();
    }

    /** Reads just so many bytes, and never asks for more. */
    static void fill(InputStream in, byte[] bytes, int from, int length) throws IOException {
        if (in.readNBytes(bytes, from, length) < length) {
            throw new EOFException("the stream is cut off before its end");
        }
    }

    static StreamCorruptedException altered(String sign) {
        return new StreamCorruptedException("the stream is altered: " + sign);
    }
}
