package dev.sherwood.robinhood.internal.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.zip.CRC32C;

/**
 * The stored entries of a set or map of primitives, which follow its {@link Header}. See docs/format.md.
 *
 * <p>There is no total, since a writer cannot know one while others write. Each frame has a bounded count, so one
 * buffer serves whatever a stream claims. Its checksum covers the frames before it too, but not their checksums: a CRC
 * that takes in its own value forgets all that came before, and frames could then be dropped unnoticed.
 */
public class Frames {
    private static final int MOST_ENTRIES = 1024;
    /** The count and its complement, by which a damaged count is told from a stream that is cut off. */
    private static final int COUNT_BYTES = 2 * Short.BYTES;

    private static final int WINDOW_BYTES = Long.BYTES + Integer.BYTES;

    final ByteBuffer frame;
    private final int entryBytes;
    private final int mostEntries;
    private final byte[] bytes;
    private final CRC32C checksum = new CRC32C();

    /** Where the entries end in the frame that is being read. */
    int end;

    /** An entry has so many {@code long}s. */
    public Frames(int words) {
        this(words * Long.BYTES, MOST_ENTRIES);
    }

    Frames(int entryBytes, int mostEntries) {
        this.entryBytes = entryBytes;
        this.mostEntries = mostEntries;
        bytes = new byte[COUNT_BYTES + mostEntries * entryBytes + Integer.BYTES];
        frame = ByteBuffer.wrap(bytes);
        frame.position(COUNT_BYTES);
    }

    /** Writes the window of a set whose keys expire. It comes before the frames, whose checksums cover it. */
    public void writeWindow(OutputStream out, Duration window) throws IOException {
        frame.putLong(0, window.toSeconds()).putInt(Long.BYTES, window.toNanosPart());
        frame.putInt(WINDOW_BYTES, checksumThrough(WINDOW_BYTES));
        out.write(bytes, 0, WINDOW_BYTES + Integer.BYTES);
    }

    public Duration readWindow(InputStream in) throws IOException {
        Header.fill(in, bytes, 0, WINDOW_BYTES + Integer.BYTES);
        long seconds = frame.getLong(0);
        int nanos = frame.getInt(Long.BYTES);
        boolean possible = seconds >= 0 && nanos >= (seconds == 0 ? 1_000_000 : 0) && nanos < 1_000_000_000;
        if (frame.getInt(WINDOW_BYTES) != checksumThrough(WINDOW_BYTES) || !possible) {
            throw Header.altered("its window is damaged");
        }
        return Duration.ofSeconds(seconds, nanos);
    }

    /** Writes the next word of an entry. */
    public Frames write(OutputStream out, long word) throws IOException {
        frame.putLong(word);
        sendIfFull(out);
        return this;
    }

    /** Sends the frame if only its checksum still fits, and returns the bytes that are then free for entries. */
    final int sendIfFull(OutputStream out) throws IOException {
        if (frame.remaining() == Integer.BYTES) {
            send(out);
        }
        return frame.remaining() - Integer.BYTES;
    }

    /** Writes what is left, and the empty frame that ends the stream. */
    public void finish(OutputStream out) throws IOException {
        if (pending() > 0) {
            send(out);
        }
        send(out);
        out.flush();
    }

    private int pending() {
        return (frame.position() - COUNT_BYTES) / entryBytes;
    }

    private void send(OutputStream out) throws IOException {
        frame.putChar(0, (char) pending()).putChar(Short.BYTES, (char) ~pending());
        frame.putInt(checksumThrough(frame.position()));
        out.write(bytes, 0, frame.position());
        frame.position(COUNT_BYTES);
    }

    private int checksumThrough(int length) {
        checksum.update(bytes, 0, length);
        return (int) checksum.getValue();
    }

    /** Whether there is more to read, all of which has passed its checksum. It must not be asked again after a no. */
    public final boolean hasMore(InputStream in) throws IOException {
        return frame.position() < end || receive(in) > 0;
    }

    /** The next word of an entry. */
    public long read() {
        return frame.getLong();
    }

    public static void checkDistinct(long distinct, long entries) throws IOException {
        if (distinct < entries) {
            throw Header.altered(
                    "it holds a key twice; " + (entries - distinct) + " of its " + entries + " entries repeat one");
        }
    }

    /** Reads a frame, and returns its count. The buffer is then at its first entry. */
    private int receive(InputStream in) throws IOException {
        Header.fill(in, bytes, 0, COUNT_BYTES);
        int count = frame.getChar(0);
        if (count > mostEntries || frame.getChar(Short.BYTES) != (char) ~count) {
            throw Header.altered("a frame's count is damaged");
        }
        end = COUNT_BYTES + count * entryBytes;
        Header.fill(in, bytes, COUNT_BYTES, count * entryBytes + Integer.BYTES);
        if (frame.getInt(end) != checksumThrough(end)) {
            throw Header.altered("a frame fails its checksum");
        }
        frame.position(COUNT_BYTES);
        return count;
    }
}
