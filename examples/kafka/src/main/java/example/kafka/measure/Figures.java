package example.kafka.measure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** What one round measured, in nanoseconds and bytes. A file carries it from the round's JVM. */
record Figures(long restoreNanos, long restoredHeap, long roundNanos, long storeNanos, long disk) {
    void writeTo(Path file) throws IOException {
        Files.writeString(file, restoreNanos + " " + restoredHeap + " " + roundNanos + " " + storeNanos + " " + disk);
    }

    static Figures readFrom(Path file) throws IOException {
        long[] read = Arrays.stream(Files.readString(file).split(" "))
                .mapToLong(Long::parseLong)
                .toArray();
        return new Figures(read[0], read[1], read[2], read[3], read[4]);
    }
}
