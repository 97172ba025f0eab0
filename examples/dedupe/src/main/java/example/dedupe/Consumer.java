package example.dedupe;

import dev.sherwood.robinhood.ExpiringUuidSet;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;

/** Writes the offset of each event that is no repeat to a file, exactly once, however often it is killed. */
public final class Consumer {
    static final Duration WINDOW = Duration.ofMinutes(10);
    static final String CHECKPOINT = "checkpoint.bin";
    static final String OUTPUT = "output.txt";

    private static final int EVENTS_PER_CHECKPOINT = 10_000;

    private final Path checkpointFile;
    private final FileChannel output;
    private final ExpiringUuidSet recent;
    private long offset;
    private volatile long watermark;
    private CompletableFuture<Void> saving = CompletableFuture.completedFuture(null);

    private Consumer(Path checkpointFile, FileChannel output) throws IOException {
        this.checkpointFile = checkpointFile;
        this.output = output;
        InstantSource clock = () -> Instant.ofEpochMilli(watermark);
        Checkpoint last = Files.exists(checkpointFile)
                ? Checkpoint.load(checkpointFile)
                : new Checkpoint(0, 0, 0, new ExpiringUuidSet(WINDOW, clock));
        offset = last.offset();
        watermark = last.watermark();
        recent = last.recent().copy(clock);
        // The events after the checkpoint come again, so their output must go.
        output.truncate(last.outputBytes()).position(last.outputBytes());
    }

    /** Takes a folder and the end of the log. It prints a line on reaching that, and runs until its input closes. */
    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]);
        try (FileChannel output =
                FileChannel.open(folder.resolve(OUTPUT), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            Consumer consumer = new Consumer(folder.resolve(CHECKPOINT), output);
            String origin = consumer.offset == 0 ? "the start" : "a checkpoint";
            consumer.readUpTo(Long.parseLong(args[1]));
            System.out.println("read from " + origin + " to offset " + consumer.offset);
            System.in.transferTo(OutputStream.nullOutputStream());
            consumer.saving.join();
        }
    }

    private void readUpTo(long end) throws IOException {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(output));
        while (offset < end) {
            Event event = Event.at(offset);
            // These times can be trusted. Bound any others first, since the watermark never goes back.
            watermark = Math.max(watermark, event.time() - Event.LATENESS.toMillis());
            if (recent.addAt(event.id(), event.time())) {
                out.write((offset + "\n").getBytes(StandardCharsets.US_ASCII));
            }
            offset++;
            if (offset % EVENTS_PER_CHECKPOINT == 0) {
                out.flush();
                saveInBackground();
            }
        }
        out.flush();
    }

    /** The consumer pauses for the copy, and for the last save if that has not ended. */
    private void saveInBackground() throws IOException {
        // One at a time, so that an older checkpoint never replaces a newer one. This also throws if the last failed.
        saving.join();
        Checkpoint checkpoint = Checkpoint.of(offset, output.position(), watermark, recent);
        saving = CompletableFuture.runAsync(() -> {
            try {
                // The output is on disk before any checkpoint that counts it.
                output.force(true);
                checkpoint.save(checkpointFile);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }
}
