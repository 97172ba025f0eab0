package example.kafka.local;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** A temporary folder and the JVMs that work in it. All of them go when this JVM ends, also on Ctrl-C. */
public final class Sandbox {
    /** Flags for a JVM whose speed does not matter. */
    public static final List<String> LIGHT = List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    /** The limit of any one wait. Only a run that has gone wrong comes near it. */
    public static final Duration PATIENCE = Duration.ofMinutes(5);

    private static final int LOG_LINES = 30;

    private final Path folder;

    /** The processes that should be running, by name. */
    private final Map<String, Process> running = new ConcurrentHashMap<>();

    private volatile boolean ended;

    /** What is done in a sandbox. */
    @FunctionalInterface
    public interface Work {
        void doIn(Sandbox sandbox) throws Exception;
    }

    private Sandbox(Path folder) {
        this.folder = folder;
    }

    /** Does the work, and ends this JVM. If the work throws, it prints the ends of the logs, and exits with 1. */
    public static void runAndExit(Work work) throws IOException {
        Sandbox sandbox = new Sandbox(Files.createTempDirectory("sherwood-kafka"));
        Runtime.getRuntime().addShutdownHook(new Thread(sandbox::end));
        try {
            work.doIn(sandbox);
        } catch (Exception e) {
            sandbox.report(e);
            System.exit(1);
        }
        System.exit(0);
    }

    public Path path(String name) {
        return folder.resolve(name);
    }

    /** Starts a JVM on this one's class path. */
    public synchronized void start(String name, List<String> flags, String mainClass, String... args)
            throws IOException {
        if (ended) {
            throw new IllegalStateException("the run is ending");
        }
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(flags);
        // A killed JVM leaves its temporary files, such as the native libraries that it has unpacked.
        command.addAll(List.of("-Djava.io.tmpdir=" + folder, "-XX:-UsePerfData"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName(), mainClass));
        command.addAll(List.of(args));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        running.put(name, builder.redirectOutput(path(name + ".log").toFile()).start());
    }

    /** Waits for a JVM to end by itself, and throws unless it ends well. */
    public void join(String name) throws InterruptedException {
        Process process = running.get(name);
        if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) || process.exitValue() != 0) {
            throw new IllegalStateException(name + " failed, or did not end");
        }
        running.remove(name);
    }

    /** Does what {@code kill -9} does, and waits for the process to go. */
    public void kill(String name) {
        running.get(name).destroyForcibly().onExit().join();
        running.remove(name);
    }

    /** Waits for a condition. It gives up at once if a JVM has died. */
    public void await(String what, Callable<Boolean> condition) throws Exception {
        long start = System.nanoTime();
        while (!condition.call()) {
            running.forEach((name, process) -> {
                if (!process.isAlive()) {
                    throw new IllegalStateException(name + " died during the wait for " + what);
                }
            });
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new TimeoutException("waited too long for " + what);
            }
            Thread.sleep(50);
        }
    }

    private synchronized void report(Exception failure) throws IOException {
        if (ended) {
            return;
        }
        for (String name : running.keySet()) {
            List<String> lines = Files.readAllLines(path(name + ".log"));
            System.err.println("The end of the log of " + name + ":");
            lines.stream().skip(Math.max(0, lines.size() - LOG_LINES)).forEach(System.err::println);
        }
        failure.printStackTrace();
    }

    private synchronized void end() {
        ended = true;
        running.values().forEach(process -> process.destroyForcibly().onExit().join());
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
