package example.kafka.local;

import example.kafka.Application;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Writes, reads and watches the application's topics, which all have the same number of partitions. */
public final class Topics implements AutoCloseable {
    private final String broker;
    private final int partitions;
    private final Admin admin;

    public Topics(String broker, int partitions) {
        this.broker = broker;
        this.partitions = partitions;
        admin = Admin.create(settings("default.api.timeout.ms", (int) Sandbox.PATIENCE.toMillis()));
    }

    public Admin admin() {
        return admin;
    }

    /** Creates the topics, and returns when the broker serves them. */
    public void create(Sandbox sandbox) throws Exception {
        List<NewTopic> topics = Stream.of(Application.EVENTS, Application.PASSED, Application.UNKNOWN)
                .map(name -> new NewTopic(name, partitions, (short) 1))
                .toList();
        admin.createTopics(topics).all().get();
        sandbox.await("the topics", () -> admin.listTopics().names().get().size() == topics.size());
        ends(Application.EVENTS, IsolationLevel.READ_UNCOMMITTED);
    }

    /** Appends events to the input, and returns when the broker has them all. */
    public void produce(Stream<Event> events) throws ExecutionException {
        AtomicReference<Exception> failure = new AtomicReference<>();
        try (var producer = new KafkaProducer<>(
                settings("batch.size", 1 << 17), new StringSerializer(), new ByteArraySerializer())) {
            events.forEachOrdered(event -> producer.send(recordOf(event), (sent, e) -> failure.compareAndSet(null, e)));
        }
        if (failure.get() != null) {
            throw new ExecutionException(failure.get());
        }
    }

    /** Returns whether an application has committed all of the input. */
    public boolean isConsumedBy(String application) throws ExecutionException, InterruptedException {
        Map<TopicPartition, Long> committed = new HashMap<>();
        admin.listConsumerGroupOffsets(application)
                .partitionsToOffsetAndMetadata()
                .get()
                .forEach((partition, offset) -> committed.put(partition, offset == null ? 0 : offset.offset()));
        return committed.equals(ends(Application.EVENTS, IsolationLevel.READ_UNCOMMITTED));
    }

    /** Returns whether a partition holds records of a transaction that has not ended. */
    public boolean hasOpenTransaction(TopicPartition partition) throws ExecutionException, InterruptedException {
        // In this order, a commit between the two calls cannot look like an open transaction.
        long written = ends(partition.topic(), IsolationLevel.READ_UNCOMMITTED).get(partition);
        return ends(partition.topic(), IsolationLevel.READ_COMMITTED).get(partition) < written;
    }

    /** Reads all of a topic. To read only what is committed, it waits for open transactions to end. */
    public List<ConsumerRecord<byte[], byte[]>> read(String topic, IsolationLevel level) throws Exception {
        Map<TopicPartition, Long> ends = ends(topic, IsolationLevel.READ_UNCOMMITTED);
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        long start = System.nanoTime();
        try (var consumer = new KafkaConsumer<>(
                settings("isolation.level", level.toString()),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
            consumer.assign(ends.keySet());
            consumer.seekToBeginning(ends.keySet());
            while (ends.keySet().stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                if (System.nanoTime() - start > Sandbox.PATIENCE.toNanos()) {
                    throw new TimeoutException("waited too long for the end of " + topic);
                }
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
        }
        return records;
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private Map<TopicPartition, Long> ends(String topic, IsolationLevel level)
            throws ExecutionException, InterruptedException {
        Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
        IntStream.range(0, partitions).forEach(i -> asked.put(new TopicPartition(topic, i), OffsetSpec.latest()));
        Map<TopicPartition, Long> ends = new HashMap<>();
        admin.listOffsets(asked, new ListOffsetsOptions(level))
                .all()
                .get()
                .forEach((partition, end) -> ends.put(partition, end.offset()));
        return ends;
    }

    private static ProducerRecord<String, byte[]> recordOf(Event event) {
        byte[] value = ByteBuffer.allocate(Integer.BYTES).putInt(event.number()).array();
        return new ProducerRecord<>(Application.EVENTS, event.partition(), event.time(), event.id(), value);
    }

    private Map<String, Object> settings(String name, Object value) {
        return Map.of("bootstrap.servers", broker, name, value);
    }
}
