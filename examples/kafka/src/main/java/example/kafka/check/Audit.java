package example.kafka.check;

import static org.apache.kafka.common.IsolationLevel.READ_COMMITTED;
import static org.apache.kafka.common.IsolationLevel.READ_UNCOMMITTED;

import example.kafka.Application;
import example.kafka.local.Topics;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Compares what the application has committed with the exact answer. */
final class Audit {
    static final String CHANGELOG = Application.ID + "-" + Application.STORE + "-changelog";

    private Audit() {}

    /** Prints each comparison, and throws if one shows a difference. */
    static void check(Topics topics, Answer answer) throws Exception {
        List<Integer> passed = numbersIn(topics, Application.PASSED);
        int aborted = topics.read(Application.PASSED, READ_UNCOMMITTED).size() - passed.size();
        System.out.println("events written in transactions that were aborted: " + aborted);

        boolean exact = compare("events passed", answer.passed(), passed);
        exact &= compare("events that cannot be judged", answer.unknown(), numbersIn(topics, Application.UNKNOWN));
        exact &= compare("ids left in the changelog", answer.remembered(), idsInChangelog(topics));
        if (!exact) {
            throw new IllegalStateException("the committed output is not the exact answer");
        }
        System.out.println("the committed output is exact");
    }

    private static List<Integer> numbersIn(Topics topics, String topic) throws Exception {
        return topics.read(topic, READ_COMMITTED).stream()
                .map(record -> ByteBuffer.wrap(record.value()).getInt())
                .toList();
    }

    /** The ids that compaction keeps: those whose last record is no tombstone. */
    private static Set<String> idsInChangelog(Topics topics) throws Exception {
        Set<String> ids = new HashSet<>();
        for (var record : topics.read(CHANGELOG, READ_COMMITTED)) {
            String id = new String(record.key(), StandardCharsets.UTF_8);
            if (record.value() == null) {
                ids.remove(id);
            } else if (record.key()[0] != (byte) 0xFF) { // That one is the watermark.
                ids.add(id);
            }
        }
        return ids;
    }

    private static <T> boolean compare(String what, Collection<T> expected, Collection<T> found) {
        Map<T, Integer> surplus = new HashMap<>();
        found.forEach(item -> surplus.merge(item, 1, Integer::sum));
        expected.forEach(item -> surplus.merge(item, -1, Integer::sum));
        int missing = surplus.values().stream().mapToInt(n -> Math.max(0, -n)).sum();
        int extra = surplus.values().stream().mapToInt(n -> Math.max(0, n)).sum();
        System.out.println(what + ": " + found.size() + ", with " + missing + " missing and " + extra + " extra");
        return missing == 0 && extra == 0;
    }
}
