package example.kafka;

import java.time.Duration;

/** What counts as a repeat, and which times are trusted. All are in milliseconds. */
public final class Rules {
    /** An event is a repeat if one with its id has passed, less than this long before or after it. */
    public static final long WINDOW = Duration.ofMinutes(10).toMillis();

    /** An event may be this far behind the latest of its partition, and is still judged. */
    public static final long LATENESS = Duration.ofMinutes(2).toMillis();

    /**
     * The watermark moves in steps, since each move costs a scan. Keep {@code LATENESS + STEP} within the window: the
     * set is exact only for events that are out of order by less than that.
     */
    public static final long STEP = Duration.ofMinutes(1).toMillis();

    /** A time may be this far ahead of the wall clock. The watermark never goes back, so a later one is refused. */
    public static final long LEAD = Duration.ofMinutes(1).toMillis();

    private Rules() {}

    /** Returns the least that the watermark is, once an event of this time has come. */
    public static long watermarkAfter(long time) {
        return Math.floorDiv(time - LATENESS, STEP) * STEP;
    }
}
