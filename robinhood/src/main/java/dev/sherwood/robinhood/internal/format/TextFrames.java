package dev.sherwood.robinhood.internal.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** The stored entries of a collection of strings. A frame counts bytes, and an entry may go on in the next. */
public final class TextFrames extends Frames {
    private static final int MOST_BYTES = 1 << 14;

    /** Takes entries that have passed their checksum. */
    public interface TextSink {
        /** Takes the key that an array starts with, and its number or zero, and returns whether the key was new. */
        boolean add(byte[] key, int length, long number);
    }

    private final int words;
    private final ByteBuffer field = ByteBuffer.allocate(Long.BYTES);

    /** An entry has so many {@code long}s after its key: none or one. */
    public TextFrames(int words) {
        super(1, MOST_BYTES);
        this.words = words;
    }

    /** Writes a key, and the number if an entry has one. */
    public void write(OutputStream out, byte[] key, int from, int length, long number) throws IOException {
        put(out, field.putChar(0, (char) length).array(), 0, Character.BYTES);
        put(out, key, from, length);
        put(out, field.putLong(0, number).array(), 0, words * Long.BYTES);
    }

    private void put(OutputStream out, byte[] bytes, int from, int length) throws IOException {
        for (int done = 0, piece; done < length; done += piece) {
            piece = Math.min(length - done, sendIfFull(out));
            frame.put(bytes, from + done, piece);
        }
    }

    /** Reads what follows the header, and any window. */
    public void readTexts(InputStream in, TextSink sink) throws IOException {
        long entries = 0;
        long distinct = 0;
        for (byte[] key = {}; hasMore(in); entries++) {
            get(in, field.array(), Character.BYTES);
            int length = field.getChar(0);
            key = key.length >= length ? key : new byte[Math.max(length, 2 * key.length)];
            get(in, key, length);
            get(in, field.putLong(0, 0).array(), words * Long.BYTES);
            distinct += sink.add(key, length, field.getLong(0)) ? 1 : 0;
        }
        checkDistinct(distinct, entries);
    }

    private void get(InputStream in, byte[] into, int length) throws IOException {
        for (int done = 0, piece; done < length; done += piece) {
            if (!hasMore(in)) {
                throw Header.altered("its last entry is incomplete");
            }
            piece = Math.min(length - done, end - frame.position());
            frame.get(into, done, piece);
        }
    }
}
