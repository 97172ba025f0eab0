package example.kafka;

import dev.sherwood.robinhood.ExpiringStringSet;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;

/**
 * The ids that one partition has passed, and its watermark. The changelog holds the time of each id in the set, and
 * the watermark, and nothing else. One thread at a time may judge or restore.
 */
final class SeenIds implements Judge {
    /** No id has this key, since the byte is never part of UTF-8. */
    private static final byte[] WATERMARK_KEY = {(byte) 0xFF};

    /** The set throws for a longer key, and a record that throws would stop its partition for good. */
    private static final int LONGEST_KEY = 65_535;

    private final Changelog changelog;
    private final ExpiringStringSet ids;

    /** The set's clock. It starts at 0, the earliest time that a record can have. */
    private volatile long watermark;

    SeenIds(Changelog changelog) {
        this.changelog = changelog;
        ids = new ExpiringStringSet(Duration.ofMillis(Rules.WINDOW), () -> Instant.ofEpochMilli(watermark));
    }

    @Override
    public Verdict judge(String id, long time) {
        byte[] key = id.getBytes(StandardCharsets.UTF_8);
        if (time < watermark || key.length > LONGEST_KEY) {
            return Verdict.UNKNOWN;
        }
        advanceTo(Rules.watermarkAfter(time));
        if (!ids.addAt(key, time)) {
            return Verdict.REPEAT;
        }
        changelog.write(key, bytesOf(time));
        return Verdict.PASS;
    }

    /** Applies a record of the changelog. */
    void restore(byte[] key, byte[] value) {
        if (value == null) {
            ids.remove(key);
        } else if (Arrays.equals(key, WATERMARK_KEY)) {
            watermark = ByteBuffer.wrap(value).getLong();
        } else {
            ids.addAt(key, ByteBuffer.wrap(value).getLong());
        }
    }

    private void advanceTo(long next) {
        if (next <= watermark) {
            return;
        }
        // The set forgets in silence. So the scan comes first, while the ids that are about to expire are present.
        ids.forEach((bytes, from, to, deadline) -> {
            if (deadline <= next) {
                changelog.write(Arrays.copyOfRange(bytes, from, to), null);
            }
        });
        watermark = next;
        changelog.write(WATERMARK_KEY, bytesOf(next));
    }

    private static byte[] bytesOf(long time) {
        return ByteBuffer.allocate(Long.BYTES).putLong(time).array();
    }
}
