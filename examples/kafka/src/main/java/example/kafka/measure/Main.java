package example.kafka.measure;

import example.kafka.Rules;
import example.kafka.local.Broker;
import example.kafka.local.Sandbox;
import example.kafka.local.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Measures the stores one after another, on one broker and the same events, and prints a table. */
public final class Main {
    private static final List<String> FLAGS = List.of("-Xms1g", "-Xmx1g", "-XX:+UseG1GC");

    private Main() {}

    /** Takes the number of keys that a store holds. */
    public static void main(String[] args) throws IOException {
        if (args.length != 1 || !args[0].matches("[1-9][0-9]{2,6}")) {
            System.err.println("The number of keys must be from 100 to 9999999.");
            System.exit(2);
        }
        int keys = Integer.parseInt(args[0]);
        Sandbox.runAndExit(sandbox -> {
            String broker = Broker.start(sandbox, FLAGS);
            // On a whole window, so that the stores' segments are cut alike in each run.
            long start = (System.currentTimeMillis() - Duration.ofHours(1).toMillis()) / Rules.WINDOW * Rules.WINDOW;
            Workload workload = new Workload(keys, start);
            try (Topics topics = new Topics(broker, 1)) {
                topics.create(sandbox);
                topics.produce(workload.round(0));
                Map<Contender, Figures> filled = runEach(sandbox, broker, keys, "filling");
                topics.produce(workload.round(1));
                print(keys, filled, runEach(sandbox, broker, keys, "renewing"));
            }
        });
    }

    private static Map<Contender, Figures> runEach(Sandbox sandbox, String broker, int keys, String round)
            throws IOException, InterruptedException {
        Map<Contender, Figures> figures = new EnumMap<>(Contender.class);
        for (Contender contender : Contender.values()) {
            System.out.println(round + ": " + contender.title);
            String name = round + "-" + contender;
            Path file = sandbox.path(name + ".figures");
            String[] args = {broker, contender.name(), "" + keys, "" + sandbox.path(name), "" + file};
            sandbox.start(name, FLAGS, Round.class.getName(), args);
            sandbox.join(name);
            figures.put(contender, Figures.readFrom(file));
        }
        return figures;
    }

    private static void print(int keys, Map<Contender, Figures> filled, Map<Contender, Figures> renewed) {
        double events = Meter.timedEvents(Workload.events(keys));
        System.out.printf(
                Locale.ROOT,
                "%n| store | events a second | in the store, for an event | heap for a key | disk for a key"
                        + " | restore of %,d keys |%n| --- | --- | --- | --- | --- | --- |%n",
                keys);
        renewed.forEach((contender, figures) -> System.out.printf(
                Locale.ROOT,
                "| %s | %,.0f | %,.0f ns | %.0f B | %.0f B | %.1f s |%n",
                contender.title,
                events * 1e9 / figures.roundNanos(),
                figures.storeNanos() / events,
                (double) figures.restoredHeap() / keys,
                (double) filled.get(contender).disk() / keys,
                figures.restoreNanos() / 1e9));
    }
}
