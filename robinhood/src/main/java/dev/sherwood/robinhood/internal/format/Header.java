package dev.sherwood.robinhood.internal.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.zip.CRC32C;

/**
 * The twelve bytes that start everything stored: magic, version, kind and their checksum. Every later version must
 * keep them, since they are how an old reader tells a newer stream from a damaged one. See docs/format.md.
 */
public final class Header {
    /** The kind of a set of longs, which every implementation shares. Any other is in its collection's own file. */
    public static final int LONG_SET = 1;

    private static final int MAGIC = 0x53485257; // "SHRW"
    private static final int VERSION = 1;
    private static final int CHECKED_BYTES = 8;
    private static final int BYTES = CHECKED_BYTES + Integer.BYTES;

    private Header() {}

    public static void write(OutputStream out, int kind) throws IOException {
        Objects.requireNonNull(out, "out").write(of(kind));
    }

    private static byte[] of(int kind) {
        ByteBuffer bytes = ByteBuffer.allocate(BYTES);
        bytes.putInt(MAGIC).putShort((short) VERSION).putShort((short) kind);
        return bytes.putInt(checksum(bytes.array())).array();
    }

    /** Returns the kind, which may be unknown. */
    public static int read(InputStream in) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(BYTES);
        fill(Objects.requireNonNull(in, "in"), bytes.array(), 0, Integer.BYTES);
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
        return kind;
    }

    /** The whole of a stream whose header has been read. There is one version, so the kind tells all of that. */
    public static InputStream putBack(int kind, InputStream rest) throws IOException {
        PushbackInputStream whole = new PushbackInputStream(rest, BYTES);
        whole.unread(of(kind));
        return whole;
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
