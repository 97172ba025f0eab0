package example.dedupe;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** Runs a {@link Consumer} in another JVM, kills it twice, and compares its output with the exact answer. */
public final class Main {
    /** The first is just after a checkpoint, which may be half saved. The second is far from any. */
    private static final long[] KILLS = {30_010, 67_000};

    private static final long END = 100_000;

    private Main() {}

    public static void main(String[] args) throws IOException {
        Path folder = Files.createTempDirectory("dedupe");
        try {
            for (long offset : KILLS) {
                consume(folder, offset, true);
            }
            consume(folder, END, false);

            List<String> output = Files.readAllLines(folder.resolve(Consumer.OUTPUT));
            System.out.println("passed " + output.size() + " of " + END + " events");
            if (!output.equals(exactAnswer())) {
                throw new IllegalStateException("the output is not the exact answer");
            }
            System.out.println("the output is exact");
            System.out.println("files left: "
                    + filesIn(folder).stream().map(Path::getFileName).toList());
        } finally {
            for (Path file : filesIn(folder)) {
                Files.delete(file);
            }
            Files.delete(folder);
        }
    }

    private static void consume(Path folder, long end, boolean kill) throws IOException {
        Process consumer = start(folder, end);
        try (BufferedReader printed = consumer.inputReader()) {
            String line = printed.readLine();
            if (line == null) {
                throw new IllegalStateException("the consumer failed");
            }
            if (kill) {
                // This is kill -9. On the handle it leaves the input open, so the consumer has no warning.
                consumer.toHandle().destroyForcibly();
            } else {
                consumer.getOutputStream().close();
            }
            boolean endedWell = consumer.onExit().join().exitValue() == 0;
            System.out.println(line + (endedWell ? ", and ended" : ", and was killed"));
        } finally {
            consumer.destroyForcibly();
        }
    }

    /** Starts a consumer as this JVM was started: on the module path, or on the class path. */
    private static Process start(Path folder, long end) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-XX:TieredStopAtLevel=1"); // It does not live long enough to gain from more.
        Module module = Main.class.getModule();
        String main = Consumer.class.getName();
        command.addAll(
                module.isNamed()
                        ? List.of("-p", System.getProperty("jdk.module.path"), "-m", module.getName() + "/" + main)
                        : List.of("--limit-modules=java.base", "-cp", System.getProperty("java.class.path"), main));
        command.addAll(List.of(folder.toString(), Long.toString(end)));
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    /** The offsets that pass, worked out with a plain map that forgets nothing. */
    private static List<String> exactAnswer() {
        Map<UUID, Long> lastPassed = new HashMap<>();
        List<String> offsets = new ArrayList<>();
        for (long offset = 0; offset < END; offset++) {
            Event event = Event.at(offset);
            Long last = lastPassed.get(event.id());
            if (last == null || Math.abs(event.time() - last) >= Consumer.WINDOW.toMillis()) {
                lastPassed.put(event.id(), event.time());
                offsets.add(Long.toString(offset));
            }
        }
        return offsets;
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }
}
