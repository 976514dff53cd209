package io.rotorstream.cli.shell;

import io.rotorstream.formats.kafka.KafkaConnection;
import io.rotorstream.formats.kafka.TopicAdmin;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Option;

/** The options of every command that writes to topics which may not exist yet. Use as a picocli mixin. */
public final class TopicCreationOptions {
    @Option(names = "--create-topics", description = "Create the topics that are missing.")
    boolean create;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            description = "Partitions of each topic created. Default: ${DEFAULT-VALUE}.")
    int partitions = 4;

    /** Returns once Kafka has been reached and has all these topics. */
    public void prepare(KafkaConnection connection, List<String> topics) throws IOException {
        try (var admin = TopicAdmin.connect(connection)) {
            if (create) {
                admin.create(topics, partitions);
            } else {
                admin.require(topics, "Check --topic-prefix, or add --create-topics.");
            }
        }
    }
}
