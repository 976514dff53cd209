package io.rotorstream.cli.shell;

import io.rotorstream.formats.kafka.FleetTopic;
import io.rotorstream.formats.kafka.KafkaConnection;
import io.rotorstream.formats.kafka.Topics;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that talks to the user's Kafka. Use as a picocli mixin. */
public final class KafkaOptions {
    @Option(
            names = "--bootstrap-server",
            paramLabel = "HOST:PORT",
            description = "Kafka's address, or several joined by commas. Required unless the settings have it.")
    @Nullable
    String bootstrapServers;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "A properties file for every Kafka client, such as TLS and SASL settings. A variable"
                    + " like ROTORSTREAM_KAFKA_SASL_JAAS_CONFIG takes the place of one.")
    @Nullable
    Path clientProperties;

    @Option(
            names = "--topic-prefix",
            paramLabel = "PREFIX",
            description = "The topics are PREFIX.frames, PREFIX.estimates and so on. Default: ${DEFAULT-VALUE}.")
    String topicPrefix = Topics.DEFAULT.prefix();

    public KafkaConnection connection() throws IOException {
        return KafkaConnection.read(bootstrapServers, clientProperties);
    }

    public FleetTopic fleetTopic() throws IOException {
        return new FleetTopic(connection(), topics());
    }

    public Topics topics() {
        return new Topics(topicPrefix);
    }
}
