package dev.sherwood.robinhood.internal.table;

import java.time.Duration;
import java.util.Objects;

/** How long a key stays. */
public final class Window {
    private static final Duration SHORTEST = Duration.ofMillis(1);
    private static final Duration ENDLESS = Duration.ofMillis(Long.MAX_VALUE);

    /** What a serializer's table has until it is loaded. Only its identity counts. */
    public static final Window MISSING = new Window(SHORTEST);

    private final Duration length;
    private final long millis;

    public Window(Duration length) {
        if (Objects.requireNonNull(length, "window").compareTo(SHORTEST) < 0) {
            throw new IllegalArgumentException("the window must be at least a millisecond, but is " + length);
        }
        this.length = length;
        // Times are whole milliseconds, so the first at which a key is absent is rounded up.
        millis = length.compareTo(ENDLESS) >= 0
                ? Long.MAX_VALUE
                : length.plus(SHORTEST).minusNanos(1).toMillis();
    }

    public Duration length() {
        return length;
    }

    /** The deadline of a key that is added at this time. One that would overflow never comes. */
    long endFrom(long time) {
        return millis == Long.MAX_VALUE || time > Long.MAX_VALUE - millis ? Long.MAX_VALUE : time + millis;
    }

    /** Whether the window that has this deadline began less than one window before or after a time. */
    boolean beganNear(long deadline, long time) {
        // Neither the difference nor two windows can overflow without a sign.
        return millis == Long.MAX_VALUE || (time < deadline && Long.compareUnsigned(deadline - time, 2 * millis) < 0);
    }

    /** The deadline, in this window, of a key that began when one with a deadline in another did. */
    public long endLike(long deadline, Window other) {
        return deadline == Long.MAX_VALUE ? deadline : endFrom(deadline - other.millis);
    }
}
