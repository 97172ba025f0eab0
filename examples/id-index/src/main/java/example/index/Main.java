package example.index;

import dev.sherwood.elided.ElidedLongSet;
import dev.sherwood.robinhood.ConcurrentLongSet;
import dev.sherwood.robinhood.RobinHoodLongLongMap;
import dev.sherwood.robinhood.RobinHoodLongMap;
import dev.sherwood.robinhood.RobinHoodLongSet;
import dev.sherwood.robinhood.RobinHoodMap;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** Indexes a log of a million records by id, in parallel, and takes the index through a file. */
public final class Main {
    private static final long RECORDS = 1_000_000;
    private static final long IDS = 400_000;

    private Main() {}

    private static long idAt(long offset) {
        return offset % IDS * 1_000_003;
    }

    public static void main(String[] args) throws IOException {
        RobinHoodLongLongMap latest = new RobinHoodLongLongMap(IDS);
        ConcurrentLongSet deleted = new RobinHoodLongSet();
        ConcurrentLongSet rewritten = new ElidedLongSet();
        RobinHoodLongMap<String> notes = new RobinHoodLongMap<>();
        Map<String, Long> kinds = new RobinHoodMap<>();

        LongStream.range(0, RECORDS).parallel().forEach(offset -> {
            long id = idAt(offset);
            latest.merge(id, offset, Math::max);
            if (offset >= 2 * IDS) {
                rewritten.add(id);
            }
            boolean isDelete = offset >= RECORDS - 1000;
            if (isDelete && deleted.add(id)) {
                notes.put(id, "deleted at " + offset);
            }
            kinds.merge(isDelete ? "delete" : "write", 1L, Long::sum);
        });
        latest.removeAll(deleted.toArray());

        RobinHoodLongLongMap reopened = throughFile(latest);
        System.out.println("records: " + new TreeMap<>(kinds));
        System.out.println("live ids: " + reopened.size() + ", written three times: " + rewritten.size());
        System.out.println("id " + idAt(7) + ": at " + reopened.getOrDefault(idAt(7), -1));
        System.out.println("id " + idAt(RECORDS - 1) + ": " + notes.get(idAt(RECORDS - 1)));
    }

    private static RobinHoodLongLongMap throughFile(RobinHoodLongLongMap index) throws IOException {
        Path file = Files.createTempFile("index", ".bin");
        try {
            try (OutputStream out = Files.newOutputStream(file)) {
                index.writeTo(out);
            }
            try (InputStream in = Files.newInputStream(file)) {
                return RobinHoodLongLongMap.readFrom(in);
            }
        } finally {
            Files.delete(file);
        }
    }
}
