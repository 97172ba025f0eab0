package example.kafka;

import java.util.Properties;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.StoreBuilder;

/** Copies a topic without its repeats, exactly once. */
public final class Application {
    public static final String ID = "dedupe";
    public static final String STORE = "seen";

    public static final String EVENTS = "events";
    public static final String PASSED = "passed";
    public static final String UNKNOWN = "unknown";

    private Application() {}

    /** Runs one instance. Takes the broker's address, the instance's name, and a folder of its own. */
    public static void main(String[] args) {
        Properties settings = settings(args[0], ID, args[2]);
        settings.put(StreamsConfig.CLIENT_ID_CONFIG, args[1]);
        KafkaStreams streams = new KafkaStreams(topology(new SeenStoreBuilder(STORE), Judge.class::cast), settings);
        Runtime.getRuntime().addShutdownHook(new Thread(streams::close));
        streams.start();
    }

    /** Takes the builder of a store named {@link #STORE}, and the way to judge events with such a store. */
    public static Topology topology(StoreBuilder<?> store, Function<StateStore, Judge> judgeOf) {
        return new Topology()
                .addSource(EVENTS, EVENTS)
                .addProcessor("drop-repeats", () -> new DropRepeats(judgeOf), EVENTS)
                .addStateStore(store, "drop-repeats")
                .addSink(PASSED, PASSED, "drop-repeats")
                .addSink(UNKNOWN, UNKNOWN, "drop-repeats");
    }

    public static Properties settings(String broker, String applicationId, String folder) {
        Properties settings = new Properties();
        settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, broker);
        settings.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId);
        settings.put(StreamsConfig.STATE_DIR_CONFIG, folder);
        settings.put(StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
        settings.put(StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
        // With less, a crash can leave an id in the changelog whose event never reached the output.
        settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 1000);
        // After a gap in the stream, one event writes a tombstone for every id.
        settings.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 60_000);
        // A dead instance is noticed in six seconds, and not in 45.
        settings.put(StreamsConfig.GROUP_PROTOCOL_CONFIG, "classic");
        settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 6000);
        settings.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1000);
        return settings;
    }
}
