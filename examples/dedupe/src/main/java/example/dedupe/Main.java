package example.dedupe;

import dev.sherwood.robinhood.ExpiringUuidSet;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;

/** A service that handles each event once in ten minutes. It is stopped, and starts again from its saved window. */
public final class Main {
    private static final Duration WINDOW = Duration.ofMinutes(10);

    /** A real service leaves the clock out, and gets the system's. */
    private static Instant now = Instant.parse("2030-01-01T00:00:00Z");

    private Main() {}

    public static void main(String[] args) throws IOException {
        Path file = Files.createTempDirectory("dedupe").resolve("window.bin");

        ExpiringUuidSet recent = open(file);
        consume("first run", recent, 0, 6000);
        save(recent, file);

        now = now.plus(Duration.ofMinutes(2));
        recent = open(file);
        System.out.println("restarted two minutes later, with " + recent.size() + " ids still in the window");
        // The broker starts from an offset that is a little old.
        consume("second run", recent, 5000, 9000);
        System.out.println("an event from before the window is handled again: " + recent.add(idOf(0)));

        Files.delete(file);
        Files.delete(file.getParent());
    }

    /** Ten events arrive each second, and every fourth is delivered twice. */
    private static void consume(String name, ExpiringUuidSet recent, int from, int to) {
        int deliveries = 0;
        int handled = 0;
        for (int event = from; event < to; event++) {
            now = now.plusMillis(100);
            for (int copy = event % 4 == 0 ? 0 : 1; copy < 2; copy++) {
                deliveries++;
                // If handling failed here, remove would let the next delivery through.
                handled += recent.add(idOf(event)) ? 1 : 0;
            }
        }
        System.out.println(name + ": handled " + handled + " of " + deliveries + " deliveries");
    }

    private static UUID idOf(int event) {
        return new UUID(0x5EED, event);
    }

    private static ExpiringUuidSet open(Path file) throws IOException {
        if (Files.notExists(file)) {
            return new ExpiringUuidSet(WINDOW, () -> now);
        }
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            return ExpiringUuidSet.readFrom(in, () -> now);
        }
    }

    /** Call it once the events in hand have been handled. A crash in the middle leaves the old file whole. */
    private static void save(ExpiringUuidSet recent, Path file) throws IOException {
        Path draft = file.resolveSibling("window.draft");
        try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
            recent.writeTo(new BufferedOutputStream(out));
            out.getFD().sync();
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
