package example.kafka.measure;

import example.kafka.Application;
import example.kafka.local.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;

/** One instance, which starts with an empty folder, restores its store, and takes one round of events. */
public final class Round {
    private Round() {}

    /** Takes the broker's address, the contender, the keys of a round, a new folder, and a file for the figures. */
    public static void main(String[] args) throws IOException, InterruptedException, ExecutionException {
        String broker = args[0];
        Contender contender = Contender.valueOf(args[1]);
        int keys = Integer.parseInt(args[2]);
        Path folder = Path.of(args[3]);

        Meter meter = new Meter(Workload.events(keys));
        Topology topology = Application.topology(contender.builder(), store -> meter.timing(contender.judgeOf(store)));
        long roundNanos;
        try (Topics topics = new Topics(broker, 1);
                KafkaStreams streams = new KafkaStreams(topology, settings(broker, contender, folder))) {
            streams.setGlobalStateRestoreListener(meter);
            streams.start();
            while (!meter.judged.await(1, TimeUnit.SECONDS) || !topics.isConsumedBy(contender.name())) {
                if (!streams.state().isRunningOrRebalancing()) {
                    throw new IllegalStateException("the instance has failed");
                }
                Thread.sleep(10);
            }
            roundNanos = System.nanoTime() - meter.warmAt;
            streams.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        }
        if (meter.events != Workload.events(keys) || meter.passed != keys) {
            throw new IllegalStateException(meter.passed + " of " + meter.events + " events passed, and not " + keys);
        }
        new Figures(meter.restoreNanos, meter.restoredHeap, roundNanos, meter.storeNanos, tableBytesIn(folder))
                .writeTo(Path.of(args[4]));
    }

    private static Properties settings(String broker, Contender contender, Path folder) {
        Properties settings = Application.settings(broker, contender.name(), folder.toString());
        settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, RocksSettings.class);
        // Often, since the round is timed up to its last commit.
        settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 250);
        settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 1 << 18);
        return settings;
    }

    /** A closed RocksDB has all of its keys in these files. Its logs and options are not counted. */
    private static long tableBytesIn(Path folder) throws IOException {
        if (Files.notExists(folder)) {
            return 0;
        }
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".sst"))
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }
}
