package example.dedupe;

import dev.sherwood.robinhood.AtomicFile;
import dev.sherwood.robinhood.ExpiringUuidSet;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;

/**
 * All that a consumer needs to go on. It is one file, so that its parts always belong together.
 *
 * @param offset the next event to read
 * @param outputBytes how much output the events before that one made
 * @param recent the ids in the window, on a clock that stands at the watermark
 */
record Checkpoint(long offset, long outputBytes, long watermark, ExpiringUuidSet recent) {
    /** Copies the set on a fixed clock. On the running one, a slow save would drop ids that this offset still needs. */
    static Checkpoint of(long offset, long outputBytes, long watermark, ExpiringUuidSet running) {
        return new Checkpoint(offset, outputBytes, watermark, running.copy(fixedAt(watermark)));
    }

    static Checkpoint load(Path file) throws IOException {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            long offset = in.readLong();
            long outputBytes = in.readLong();
            long watermark = in.readLong();
            // Without a clock, readFrom would go by the wall clock, by which the ids of a backlog have all expired.
            return new Checkpoint(offset, outputBytes, watermark, ExpiringUuidSet.readFrom(in, fixedAt(watermark)));
        }
    }

    void save(Path file) throws IOException {
        AtomicFile.write(file, out -> {
            DataOutputStream data = new DataOutputStream(out);
            data.writeLong(offset);
            data.writeLong(outputBytes);
            data.writeLong(watermark);
            recent.writeTo(data);
        });
    }

    private static InstantSource fixedAt(long millis) {
        return InstantSource.fixed(Instant.ofEpochMilli(millis));
    }
}
