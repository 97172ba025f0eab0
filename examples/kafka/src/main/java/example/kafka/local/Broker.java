package example.kafka.local;

import java.io.IOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.Uuid;

/** Starts a real broker, which is its own KRaft controller, on free ports of the loopback address. */
public final class Broker {
    private static final String HOST = "127.0.0.1";

    private Broker() {}

    /** Returns the broker's address, once it listens. */
    public static String start(Sandbox sandbox, List<String> flags) throws Exception {
        int port;
        int controllerPort;
        InetAddress host = InetAddress.getByName(HOST);
        try (ServerSocket one = new ServerSocket(0, 1, host);
                ServerSocket other = new ServerSocket(0, 1, host)) {
            port = one.getLocalPort();
            controllerPort = other.getLocalPort();
        }
        String address = HOST + ":" + port;
        Path file = sandbox.path("broker.properties");
        try (Writer out = Files.newBufferedWriter(file)) {
            settings(address, HOST + ":" + controllerPort, sandbox.path("broker"))
                    .store(out, null);
        }
        String cluster = "--cluster-id=" + Uuid.randomUuid();
        sandbox.start("format", Sandbox.LIGHT, "kafka.tools.StorageTool", "format", cluster, "--config=" + file);
        sandbox.join("format");
        sandbox.start("broker", flags, "kafka.Kafka", file.toString());
        sandbox.await("the broker to listen", () -> listens(port));
        return address;
    }

    private static Properties settings(String address, String controller, Path data) {
        Properties settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put("log.dirs", data.toString());
        settings.put("auto.create.topics.enable", "false");
        settings.put("offsets.topic.replication.factor", "1");
        settings.put("offsets.topic.num.partitions", "1");
        settings.put("transaction.state.log.replication.factor", "1");
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("transaction.state.log.num.partitions", "1");
        settings.put("group.initial.rebalance.delay.ms", "0");
        // A restore waits until the transaction of a killed instance has been aborted.
        settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
        // On a loaded machine the only broker must not be taken for dead.
        settings.put("broker.session.timeout.ms", "120000");
        return settings;
    }

    private static boolean listens(int port) {
        try (Socket socket = new Socket(HOST, port)) {
            return socket.isConnected();
        } catch (IOException e) {
            return false;
        }
    }
}
