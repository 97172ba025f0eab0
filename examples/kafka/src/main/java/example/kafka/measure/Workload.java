package example.kafka.measure;

import example.kafka.Rules;
import example.kafka.local.Event;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A steady stream in one partition, in rounds. An id is a random UUID of 36 characters, and one event in five repeats a
 * recent id. A round is as long as a store must remember, so the first round fills a store and the second renews it.
 *
 * @param keys the new ids of a round
 * @param start the time of the first event
 */
record Workload(int keys, long start) {
    static final long ROUND = Rules.WINDOW + Rules.LATENESS;

    /** So many new ids come for each repeat. */
    private static final int RUN = 4;

    /** Returns the number of events in a round of so many keys. */
    static int events(int keys) {
        return keys + keys / RUN;
    }

    Stream<Event> round(int round) {
        SplittableRandom random = new SplittableRandom(round);
        int first = round * keys;
        return IntStream.range(0, events(keys)).mapToObj(i -> {
            int newest = first + i - (i + 1) / (RUN + 1);
            boolean repeat = i % (RUN + 1) == RUN;
            int key = repeat ? newest - random.nextInt(Math.min(newest, keys / 2) + 1) : newest;
            return new Event(round * events(keys) + i, 0, idOf(key), start + ROUND * newest / keys);
        });
    }

    private static String idOf(int key) {
        SplittableRandom random = new SplittableRandom(key);
        return new UUID(random.nextLong(), random.nextLong()).toString();
    }
}
