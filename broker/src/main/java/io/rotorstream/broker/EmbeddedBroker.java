package io.rotorstream.broker;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.jspecify.annotations.Nullable;

/** A single-node KRaft broker on free loopback ports. It creates no topic unasked, as a production cluster would not. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int NODE = 1;
    private static final String CLIENT = "CLIENT";
    private static final String CONTROLLER = "CONTROLLER";

    private final Path directory;
    private final boolean temporary;
    private final Map<String, String> extraSettings;
    private final int port;
    private final int controllerPort;
    private @Nullable KafkaRaftServer server;

    private EmbeddedBroker(Path directory, boolean temporary, Map<String, String> extraSettings) throws IOException {
        this.extraSettings = Map.copyOf(extraSettings);
        this.directory = directory.toAbsolutePath();
        this.temporary = temporary;
        InetAddress loopback = InetAddress.getLoopbackAddress();
        try (var first = new ServerSocket(0, 1, loopback);
                var second = new ServerSocket(0, 1, loopback)) {
            port = first.getLocalPort();
            controllerPort = second.getLocalPort();
        }
    }

    /** Starts an empty broker whose data is deleted when it is closed. */
    public static EmbeddedBroker start() throws IOException {
        return startWith(Map.of());
    }

    /**
     * As {@link #start()}, with more of Kafka's settings, such as those of TLS and SASL. The listeners are named
     * {@code CLIENT} and {@code CONTROLLER}, and their addresses cannot be changed.
     */
    public static EmbeddedBroker startWith(Map<String, String> settings) throws IOException {
        return start(Files.createTempDirectory("rotorstream-broker"), true, settings);
    }

    /** Starts a broker that keeps its data in the given directory, and takes up what it finds there. */
    public static EmbeddedBroker start(Path directory) throws IOException {
        return start(directory, false, Map.of());
    }

    private static EmbeddedBroker start(Path directory, boolean temporary, Map<String, String> settings)
            throws IOException {
        var broker = new EmbeddedBroker(directory, temporary, settings);
        try {
            broker.format();
            broker.restart();
            return broker;
        } catch (IOException | RuntimeException e) {
            broker.close();
            throw e;
        }
    }

    public String bootstrapServers() {
        return HOST + ":" + port;
    }

    /** Takes the broker away, keeping its data. */
    public synchronized void stop() {
        if (server != null) {
            server.shutdown();
            server.awaitShutdown();
            server = null;
        }
    }

    /** Brings the broker back on the same port with the same data, stopping it first if it runs. */
    public synchronized void restart() {
        stop();
        server = new KafkaRaftServer(KafkaConfig.fromProps(settings(), false), Time.SYSTEM);
        server.startup();
    }

    @Override
    public void close() throws IOException {
        stop();
        if (temporary) {
            Utils.delete(directory.toFile());
        }
    }

    private void format() throws IOException {
        if (Files.exists(directory.resolve("meta.properties"))) {
            return;
        }
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setNodeId(NODE)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setDirectories(List.of(directory.toString()))
                    .setMetadataLogDirectory(directory.toString())
                    .setControllerListenerName(CONTROLLER)
                    .run();
        } catch (Exception e) {
            throw new IOException("Cannot prepare " + directory + " for the broker: " + e.getMessage(), e);
        }
    }

    private Properties settings() {
        var settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", Integer.toString(NODE));
        settings.put("controller.quorum.voters", NODE + "@" + HOST + ":" + controllerPort);
        settings.put("controller.listener.names", CONTROLLER);
        settings.put("inter.broker.listener.name", CLIENT);
        settings.put("listener.security.protocol.map", CLIENT + ":PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
        settings.put("log.dirs", directory.toString());
        settings.put("auto.create.topics.enable", "false");

        // One node: nothing to replicate, to hand over or to wait for.
        settings.put("offsets.topic.replication.factor", "1");
        settings.put("offsets.topic.num.partitions", "1");
        settings.put("transaction.state.log.replication.factor", "1");
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("transaction.state.log.num.partitions", "1");
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("controlled.shutdown.enable", "false");
        settings.put("broker.heartbeat.interval.ms", "250");

        // It shares a process, and perhaps a laptop, with everything else.
        settings.put("num.network.threads", "1");
        settings.put("num.io.threads", "2");
        settings.put("background.threads", "2");
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(2 << 20));
        settings.put("log.retention.check.interval.ms", "10000");
        settings.put("log.segment.delete.delay.ms", "10000");

        settings.putAll(extraSettings);
        settings.put(
                "listeners",
                CLIENT + "://" + bootstrapServers() + "," + CONTROLLER + "://" + HOST + ":" + controllerPort);
        return settings;
    }
}
