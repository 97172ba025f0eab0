package example.kafka.check;

import example.kafka.Rules;
import example.kafka.local.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Six hours of events. The first partition has most of them, so the others run far ahead of it. Ids come again inside
 * the window, at its very edge, and after it. Events are out of order, and a few are too late or have wild times.
 */
final class Backlog {
    static final int PARTITIONS = 4;
    static final int EVENTS = 120_000;

    private static final long SPAN = Duration.ofHours(6).toMillis();

    /** The broker itself refuses a time that is an hour ahead. */
    private static final long WILD_LEAD = Duration.ofMinutes(55).toMillis();

    private static final int EVENTS_IN_WINDOW = (int) (EVENTS * Rules.WINDOW / SPAN);

    private final Random random = new Random(1);
    private final List<Event> events = new ArrayList<>();
    private final long now;

    private Backlog(long now) {
        this.now = now;
    }

    /** Returns the events in the order in which they are sent. Only their times depend on the argument. */
    static List<Event> endingAt(long now) {
        // On a step of the watermark, so that every run has the same answer.
        Backlog backlog = new Backlog(now / Rules.STEP * Rules.STEP);
        while (backlog.events.size() < EVENTS) {
            backlog.events.add(backlog.next());
        }
        return backlog.events;
    }

    private Event next() {
        int number = events.size();
        long arrival = now - SPAN + SPAN * number / EVENTS;
        int kind = random.nextInt(1000);
        if (number < EVENTS_IN_WINDOW || kind < 550) {
            int partition = random.nextInt(10) < 7 ? 0 : random.nextInt(1, PARTITIONS);
            return new Event(number, partition, "order-" + number, arrival - random.nextLong(Rules.LATENESS));
        }
        Event earlier = events.get(number - 1 - random.nextInt(Math.min(number, 2 * EVENTS_IN_WINDOW)));
        long time;
        if (kind < 900) {
            time = arrival - random.nextLong(Rules.LATENESS);
        } else if (kind < 950) {
            // The last millisecond of a window, or the first after it.
            earlier = events.get(number - EVENTS_IN_WINDOW);
            time = Math.min(earlier.time() + Rules.WINDOW - random.nextInt(2), arrival);
        } else if (kind < 999) {
            // Delivered again as it was, which may be too late.
            time = earlier.time();
        } else {
            time = now + WILD_LEAD;
        }
        return new Event(number, earlier.partition(), earlier.id(), time);
    }
}
