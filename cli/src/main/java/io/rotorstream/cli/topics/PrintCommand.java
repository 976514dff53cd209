package io.rotorstream.cli.topics;

import io.rotorstream.cli.shell.KafkaOptions;
import io.rotorstream.cli.shell.LimitedWarnings;
import io.rotorstream.cli.shell.StopRequest;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.kafka.KafkaConnection;
import io.rotorstream.formats.kafka.TopicAdmin;
import io.rotorstream.formats.kafka.TopicReader;
import io.rotorstream.formats.kafka.Topics;
import io.rotorstream.schemas.RecordCodec;
import io.rotorstream.schemas.UndecodableException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rotorstream print}. */
@Command(name = "print", description = "Print a topic as JSON lines.", sortOptions = false)
public final class PrintCommand implements Callable<Void> {
    /** Spelt as the user types them. */
    enum Kind {
        frames,
        estimates,
        alarms,
        rejected,
        fleet;

        String topicIn(Topics topics) {
            return switch (this) {
                case frames -> topics.frames();
                case estimates -> topics.estimates();
                case alarms -> topics.alarms();
                case rejected -> topics.rejected();
                case fleet -> topics.fleet();
            };
        }

        RecordCodec<?> newCodec() {
            return switch (this) {
                case frames -> RecordCodec.frames();
                case estimates -> RecordCodec.estimates();
                case alarms -> RecordCodec.alarms();
                case rejected -> RecordCodec.rejections();
                case fleet -> RecordCodec.fleet();
            };
        }
    }

    @Parameters(paramLabel = "TOPIC", description = "One of ${COMPLETION-CANDIDATES}.")
    Kind kind;

    @Option(names = "--follow", description = "Go on printing new records until Ctrl-C.")
    boolean follow;

    @Option(names = "--only-new", description = "Pass over what the topic holds already, and follow.")
    boolean onlyNew;

    @Option(names = "--generator", paramLabel = "ID", description = "Print only this generator's records.")
    @Nullable
    String generator;

    @Option(
            names = "--uncommitted",
            description = "Do not wait for the job's checkpoints. After a restart of the job, records may repeat.")
    boolean uncommitted;

    @Mixin
    KafkaOptions kafka;

    private final Terminal terminal;
    private final LimitedWarnings undecodable;

    PrintCommand(Terminal terminal) {
        this.terminal = terminal;
        undecodable = new LimitedWarnings(terminal);
    }

    @Override
    public Void call() throws IOException {
        KafkaConnection connection = kafka.connection();
        String topic = kind.topicIn(kafka.topics());
        try (var admin = TopicAdmin.connect(connection)) {
            admin.require(List.of(topic), "Check --topic-prefix.");
        }
        RecordCodec<?> codec = kind.newCodec();
        try (var lines = new JsonLines(terminal.out());
                var reader = uncommitted
                        ? TopicReader.uncommitted(connection, topic)
                        : TopicReader.committed(connection, topic)) {
            TopicReader.Handler print = record -> print(record, codec, lines);
            if (onlyNew) {
                reader.skipToEnd();
            }
            if (follow || onlyNew) {
                terminal.note("Following " + topic + ". Ctrl-C stops.");
                StopRequest stop = terminal.catchInterrupt();
                while (!stop.isRequested()) {
                    reader.poll(print);
                    lines.flush();
                }
            } else {
                reader.readToEnd(print);
            }
        }
        if (undecodable.count() > 0) {
            terminal.warn("records that could not be decoded: " + undecodable.count());
        }
        return null;
    }

    private void print(ConsumerRecord<byte[], byte[]> record, RecordCodec<?> codec, JsonLines lines)
            throws IOException {
        try {
            GenericRecord decoded = codec.decode(record.value());
            if (generator == null || generator.equals(decoded.get("generator"))) {
                lines.write(decoded);
            }
        } catch (UndecodableException e) {
            undecodable.accept("%s, partition %s, offset %s is passed over: %s"
                    .formatted(record.topic(), record.partition(), record.offset(), e.getMessage()));
        }
    }
}
