package example.kafka.check;

import example.kafka.Application;
import example.kafka.local.Broker;
import example.kafka.local.Event;
import example.kafka.local.Sandbox;
import example.kafka.local.Topics;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** Runs two instances on a real broker, kills the busier one in a transaction, and checks what was committed. */
public final class Main {
    private static final List<String> INSTANCES = List.of("first", "second");
    private static final int BUSIEST = 0;

    private final Sandbox sandbox;
    private final Topics topics;

    /** The instance that has each partition. */
    private final Map<Integer, String> owners = new HashMap<>();

    private Main(Sandbox sandbox, Topics topics) {
        this.sandbox = sandbox;
        this.topics = topics;
    }

    public static void main(String[] args) throws IOException {
        Sandbox.runAndExit(sandbox -> {
            String broker = Broker.start(sandbox, Sandbox.LIGHT);
            try (Topics topics = new Topics(broker, Backlog.PARTITIONS)) {
                topics.create(sandbox);
                System.out.println("started a broker on " + broker);
                new Main(sandbox, topics).run(broker);
            }
        });
    }

    private void run(String broker) throws Exception {
        for (String name : INSTANCES) {
            String folder = sandbox.path(name).toString();
            sandbox.start(name, Sandbox.LIGHT, Application.class.getName(), broker, name, folder);
        }
        sandbox.await("both instances to have partitions", this::isShared);
        System.out.println("two instances share " + Backlog.PARTITIONS + " partitions");

        // The backlog comes in three parts. So on any machine there is state to restore, and work left to do with it.
        long now = System.currentTimeMillis();
        List<Event> events = Backlog.endingAt(now);
        int half = events.size() / 2;
        int rest = half + events.size() / 8;
        topics.produce(events.subList(0, half).stream());
        sandbox.await("the first half to be committed", this::isConsumed);
        System.out.println("they have committed " + half + " of " + events.size() + " events");

        sandbox.await("both instances to have partitions", this::isShared);
        topics.produce(events.subList(half, rest).stream());
        TopicPartition changelog = new TopicPartition(Audit.CHANGELOG, BUSIEST);
        sandbox.await("a transaction", () -> topics.hasOpenTransaction(changelog) || isConsumed());
        sandbox.kill(owners.get(BUSIEST));
        System.out.println("killed the instance that has the busiest partition");

        topics.produce(events.subList(rest, events.size()).stream());
        sandbox.await("the other instance to finish", this::isConsumed);
        System.out.println("the other has restored its ids, and committed the rest");
        Audit.check(topics, Answer.of(events, now));
    }

    private boolean isConsumed() throws ExecutionException, InterruptedException {
        return topics.isConsumedBy(Application.ID);
    }

    /** Finds the owners, and returns whether every partition has one and every instance is one. */
    private boolean isShared() throws ExecutionException, InterruptedException {
        ConsumerGroupDescription group;
        try {
            group = topics.admin()
                    .describeConsumerGroups(List.of(Application.ID))
                    .all()
                    .get()
                    .get(Application.ID);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof GroupIdNotFoundException) {
                return false;
            }
            throw e;
        }
        owners.clear();
        for (var member : group.members()) {
            String instance = member.clientId().split("-")[0];
            member.assignment().topicPartitions().forEach(partition -> owners.put(partition.partition(), instance));
        }
        return group.groupState() == GroupState.STABLE
                && owners.size() == Backlog.PARTITIONS
                && Set.copyOf(owners.values()).size() == INSTANCES.size();
    }
}
