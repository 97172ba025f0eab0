package example.dedupe;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.UUID;

/** An event of a log that can be read again from any offset, as a broker's can. */
record Event(UUID id, long time) {
    /** No event is this far behind an earlier one. */
    static final Duration LATENESS = Duration.ofMinutes(1);

    private static final long START = 1_700_000_000_000L;

    /** Ten events come each second. Their ids are drawn from so few that many come again, soon or much later. */
    static Event at(long offset) {
        SplittableRandom random = new SplittableRandom(offset);
        UUID id = new UUID(0x5EED, random.nextInt(20_000));
        return new Event(id, START + 100 * offset - random.nextLong(LATENESS.toMillis()));
    }
}
