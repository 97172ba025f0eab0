package example.kafka.check;

import example.kafka.Rules;
import example.kafka.local.Event;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The exact answer, worked out with no Sherwood and no forgetting.
 *
 * @param passed the numbers of the events that pass, in order
 * @param unknown the numbers of those that cannot be judged, in order
 * @param remembered the ids whose windows are still open at the end
 */
record Answer(List<Integer> passed, List<Integer> unknown, Set<String> remembered) {
    static Answer of(List<Event> events, long now) {
        List<Event> passed = new ArrayList<>();
        List<Integer> unknown = new ArrayList<>();
        Map<String, List<Long>> timesPassed = new HashMap<>();
        long[] watermarks = new long[Backlog.PARTITIONS];
        for (Event event : events) {
            int partition = event.partition();
            if (event.time() < watermarks[partition] || event.time() > now + Rules.LEAD) {
                unknown.add(event.number());
                continue;
            }
            watermarks[partition] = Math.max(watermarks[partition], Rules.watermarkAfter(event.time()));
            List<Long> times = timesPassed.computeIfAbsent(event.id(), id -> new ArrayList<>());
            if (times.stream().allMatch(time -> Math.abs(time - event.time()) >= Rules.WINDOW)) {
                times.add(event.time());
                passed.add(event);
            }
        }
        Set<String> remembered = passed.stream()
                .filter(event -> event.time() + Rules.WINDOW > watermarks[event.partition()])
                .map(Event::id)
                .collect(Collectors.toSet());
        return new Answer(passed.stream().map(Event::number).toList(), unknown, remembered);
    }
}
