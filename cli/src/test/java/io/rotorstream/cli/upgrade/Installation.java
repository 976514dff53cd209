package io.rotorstream.cli.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rotorstream.broker.EmbeddedBroker;
import io.rotorstream.cli.Invocation;
import io.rotorstream.formats.kafka.FleetTopic;
import io.rotorstream.formats.kafka.KafkaConnection;
import io.rotorstream.formats.kafka.TopicAdmin;
import io.rotorstream.formats.kafka.TopicReader;
import io.rotorstream.formats.kafka.Topics;
import io.rotorstream.schemas.RecordCodec;
import io.rotorstream.schemas.UndecodableException;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** One set of topics on a broker, worked through the commands, with its records kept in files. */
record Installation(KafkaConnection kafka, Topics topics) {
    static final Duration PATIENCE = Duration.ofMinutes(2);

    /** A savepoint holds offsets, so the frames must come back into the same partitions. */
    private static final int PARTITIONS = 2;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Kept(String topic, String key, byte[] value) {}

    /** Creates the topics. A savepoint holds their names too, so the prefix is fixed. */
    static Installation on(EmbeddedBroker broker, String format) throws IOException {
        var made = new Installation(KafkaConnection.to(broker.bootstrapServers()), new Topics("format-" + format));
        new FleetTopic(made.kafka, made.topics).create();
        try (var admin = TopicAdmin.connect(made.kafka)) {
            admin.create(made.topics.all(), PARTITIONS);
            admin.create(List.of(made.topics.console()), 1, Map.of("cleanup.policy", "compact"));
        }
        return made;
    }

    static Path fixtures() {
        return Path.of(System.getProperty("rotorstream.root"), "cli/src/test/fixtures");
    }

    Invocation start(Object... args) {
        return Invocation.start(Stream.concat(
                        Stream.of(args), Stream.of("--bootstrap-server", kafka, "--topic-prefix", topics.prefix()))
                .toArray());
    }

    String succeed(Object... args) {
        Invocation command = start(args);
        assertThat(command.status()).as(command.err()).isZero();
        return command.out();
    }

    /** Runs the job until so many frames in all have their verdicts committed, and stops it with a savepoint. */
    String runUntil(int verdicts, Path checkpoints, int parallelism) {
        try (var run = start("run", "--checkpoint-dir", checkpoints, "--parallelism", parallelism)) {
            await().atMost(PATIENCE)
                    .failFast(() -> assertThat(run.err()).doesNotContain("error:", "Restarting"))
                    .until(() -> read(topics.estimates(), topics.rejected()).size() >= verdicts);
            assertThat(run.interrupt()).as(run.err()).isZero();
            return run.err();
        }
    }

    /** Waits until the console has read its topics. */
    static URI apiOf(Invocation console) {
        await().atMost(PATIENCE).until(() -> console.out().contains("/\n"));
        URI api = URI.create(console.out().replace("The console is at", "").strip() + "api/");
        await().atMost(PATIENCE).until(() -> get(api, "status").contains("connected"));
        return api;
    }

    static String get(URI api, String route) throws IOException {
        try (var in = api.resolve(route).toURL().openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    /** In order of topic and key, and otherwise as they were written. */
    List<Kept> read(String... names) throws IOException {
        List<Kept> records = new ArrayList<>();
        try (var reader = TopicReader.committed(kafka, names)) {
            reader.readToEnd(each -> records.add(new Kept(each.topic(), new String(each.key(), UTF_8), each.value())));
        }
        records.sort(Comparator.comparing(Kept::topic).thenComparing(Kept::key));
        return records;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost record would show in every count.
    void send(List<Kept> records) {
        try (var producer =
                new KafkaProducer<>(kafka.clientProperties(), new StringSerializer(), new ByteArraySerializer())) {
            records.forEach(each -> producer.send(new ProducerRecord<>(each.topic(), each.key(), each.value())));
        }
    }

    /** A line for each record: its topic, key and value in base64, between tabs. */
    static void save(List<Kept> records, Path file) throws IOException {
        try (var out = new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(file)), UTF_8)) {
            for (Kept each : records) {
                out.write(each.topic() + "\t" + each.key() + "\t"
                        + Base64.getEncoder().encodeToString(each.value()) + "\n");
            }
        }
    }

    static List<Kept> load(Path file) throws IOException {
        try (var in = new GZIPInputStream(Files.newInputStream(file))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split("\t"))
                    .map(cells ->
                            new Kept(cells[0], cells[1], Base64.getDecoder().decode(cells[2])))
                    .toList();
        }
    }

    static <T extends SpecificRecordBase> List<T> decode(List<Kept> records, String topic, RecordCodec<T> codec)
            throws UndecodableException {
        List<T> decoded = new ArrayList<>();
        for (Kept each : records) {
            if (each.topic().equals(topic)) {
                decoded.add(codec.decode(each.value()));
            }
        }
        return decoded;
    }

    static void copy(Path directory, Path to) throws IOException {
        Files.createDirectories(to);
        try (var files = Files.newDirectoryStream(directory)) {
            for (Path file : files) {
                Files.copy(file, to.resolve(file.getFileName()));
            }
        }
    }
}
