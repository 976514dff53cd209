package io.rotorstream.cli.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.rotorstream.broker.EmbeddedBroker;
import io.rotorstream.cli.Invocation;
import io.rotorstream.core.machine.Parameters;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetChange;
import io.rotorstream.formats.fleet.FleetFile;
import io.rotorstream.formats.fleet.Source;
import io.rotorstream.formats.fleet.TextSettings;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.formats.kafka.FleetFollower;
import io.rotorstream.formats.kafka.FleetRecords;
import io.rotorstream.formats.kafka.FleetTopic;
import io.rotorstream.formats.kafka.KafkaConnection;
import io.rotorstream.formats.kafka.TopicAdmin;
import io.rotorstream.formats.kafka.TopicReader;
import io.rotorstream.formats.kafka.Topics;
import io.rotorstream.formats.recording.Entry;
import io.rotorstream.formats.recording.Recording;
import io.rotorstream.schemas.Estimate;
import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.History;
import io.rotorstream.schemas.RecordCodec;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fleet topic on a real broker, as its users meet it. Each test has a prefix of its own. */
class FleetCommandTest {
    private static final Path EXAMPLES = Path.of(System.getProperty("rotorstream.root"), "examples");
    private static final Path FLEET = EXAMPLES.resolve("fleet.yaml");
    private static final List<Unit> UNITS = FleetFile.read(FLEET).units();
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @AutoClose
    private static EmbeddedBroker broker;

    private static int prefixes;

    private final Topics topics = new Topics("fleet" + ++prefixes);
    private final KafkaConnection kafka = KafkaConnection.to(broker.bootstrapServers());
    private final FleetTopic topic = new FleetTopic(kafka, topics);

    @TempDir
    Path directory;

    @BeforeAll
    static void startBroker() throws IOException {
        broker = EmbeddedBroker.start();
    }

    @Test
    void aChangeIsShownBeforeItIsAppliedAndStaysOnRecord() throws IOException {
        Path before = fileOf(UNITS.get(0), UNITS.get(1), UNITS.get(2));
        Path after = fileOf(UNITS.get(0), heavier(UNITS.get(1)), UNITS.get(3));
        assertRefused("--create-topics", "fleet", "diff", before);
        assertRefused("fleet apply", "run");
        assertThat(succeed("fleet", "apply", before, "--yes", "--create-topics"))
                .contains("3 to add", "from the start");

        String difference = succeed("fleet", "diff", after);
        assertThat(difference)
                .contains("change  G2", "parameters.H: 6.5 -> 7.5", "add     G4", "retire  G3")
                .contains("1 to add, 1 to change, 1 to retire, 1 unchanged.");
        assertRefused("Add --yes", "fleet", "apply", after);
        long earliestUs = 1000 * (System.currentTimeMillis() + FleetTopic.NOTICE.toMillis());
        assertThat(succeed("fleet", "apply", after, "--yes", "--note=Tested")).startsWith(difference);
        assertThat(topic.read().revisionsOf("G2").get(1).getFromUs()).isGreaterThan(earliestUs);

        assertThat(succeed("fleet", "apply", after)).startsWith("0 to add, 0 to change, 0 to retire, 3 unchanged.");
        assertThat(succeed("fleet", "show")).isEqualTo(Files.readString(after));
        assertThat(succeed("fleet", "show", "--at=2020-01-01T00:00:00Z")).isEqualTo(Files.readString(before));
        assertThat(succeed("fleet", "history", "G2"))
                .contains("G2 revision 1: added from the start", "G2 revision 2: changed", "Tested", "6.5 -> 7.5");
        assertRefused("did you mean", "fleet", "history", "g2");
        assertRefused("--filter needs --fleet", "run", "--filter=ckf");
    }

    @Test
    void aRunningJobFollowsAChangeAndAReestimationRepeatsItAfterCompaction() throws Exception {
        succeed("fleet", "apply", fileOf(UNITS.get(0), UNITS.get(1), UNITS.get(2)), "--yes", "--create-topics");
        try (var admin = TopicAdmin.connect(kafka)) {
            admin.create(topics.all(), 2);
        }
        // There before the job starts, so any frame that it read before the fleet would be rejected.
        publish(0, 150);
        try (var run = Invocation.start(call("run", "--checkpoint-dir", directory))) {
            await().atMost(PATIENCE).until(() -> count("estimates") == 3 * 150);
            succeed("fleet", "apply", fileOf(UNITS.get(0), heavier(UNITS.get(1)), UNITS.get(3)), "--yes", "--from=7");
            // G4's frames are rejected either way before 7 s, but in other words once the job knows of it.
            var next = new AtomicInteger(150);
            await().atMost(PATIENCE).pollInterval(Duration.ofMillis(500)).until(() -> {
                publish(next.get(), next.addAndGet(1));
                return succeed("print", "rejected", "--uncommitted").contains("at its time");
            });
            publish(next.get(), 300);
            await().atMost(PATIENCE).until(() -> count("estimates") + count("rejected") == 4 * 300);
            assertThat(run.interrupt()).as(run.err()).isZero();
            assertThat(run.err()).doesNotContain("Restarting");
        }
        List<Estimate> live = estimates(topics);
        assertThat(live.stream()
                        .collect(groupingBy(each -> each.getGenerator() + "/" + each.getRevision(), counting())))
                .isEqualTo(Map.of("G1/1", 300L, "G2/1", 210L, "G2/2", 90L, "G3/1", 210L, "G4/1", 90L));

        keepOnlyTheLastRecordOfEachGenerator();
        succeed("reestimate", "--into=again", "--create-topics");
        live.forEach(estimate -> estimate.setHistorical(true));
        assertThat(estimates(new Topics("again")).equals(live)).isTrue();
    }

    @Test
    void theConsoleAndTheGatewayFollowTheTopic() throws Exception {
        succeed("fleet", "apply", fileOf(UNITS.get(0), UNITS.get(1)), "--yes", "--create-topics");
        try (var pmu = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                var console = Invocation.start(call("console", "--port=0", "--create-topics"));
                var gateway = Invocation.start(call("gateway", "--create-topics"))) {
            await().atMost(PATIENCE)
                    .until(() -> console.out().contains("/\n") && gateway.err().contains("no generator says"));
            URI api = URI.create(console.out().replace("The console is at", "").strip() + "api/");
            assertThat(get(api.resolve("fleet"))).contains("\"G2\"").doesNotContain("\"G3\"");

            URI address = URI.create("tcp://127.0.0.1:" + pmu.getLocalPort());
            var added = new Unit(UNITS.get(2).generator(), Source.NONE.withStream(address, 7));
            succeed("fleet", "apply", fileOf(UNITS.get(0), added), "--yes", "--from=0");
            pmu.setSoTimeout((int) PATIENCE.toMillis());
            pmu.accept().close();
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(get(api.resolve("fleet")))
                            .contains("\"G1\"", "\"G3\"", added.generator().plant())
                            .doesNotContain("\"G2\""));
            assertThat(get(api.resolve("generator?id=G2")))
                    .contains(UNITS.get(1).generator().plant());
        }
    }

    @Test
    void anUnreadableRecordCostsOnlyItselfAndIsNotOverwrittenUnasked() throws Exception {
        succeed("fleet", "apply", FLEET, "--yes", "--create-topics");
        send(topics.fleet(), List.of(Map.entry("G2", "not Avro".getBytes(UTF_8))));
        List<String> warnings = new CopyOnWriteArrayList<>();
        try (var follower = FleetFollower.start(topic, id -> true, warnings::add)) {
            assertThat(follower.takeNews())
                    .extracting(History::newest)
                    .hasSize(4)
                    .allMatch(Optional::isPresent);
            assertThat(warnings).singleElement().asString().contains("offset", "G2", "C3 01");
        }
        assertRefused("--replace-unreadable", "fleet", "apply", FLEET, "--yes");
        succeed("fleet", "apply", FLEET, "--yes", "--replace-unreadable");
        assertThat(topic.read().faults()).isEmpty();
    }

    @Test
    void ofTwoWhoApplyAtOnceTheSecondIsToldToLookAgain() throws IOException {
        succeed("fleet", "apply", FLEET, "--yes", "--create-topics");
        FleetRecords seen = topic.read();
        succeed("fleet", "apply", fileOf(UNITS.get(0)), "--yes");
        var change = new FleetChange("G2", UNITS.get(1), heavier(UNITS.get(1)));
        assertThatThrownBy(() -> topic.write(seen, List.of(change), () -> 0, ""))
                .hasMessageContaining("changed meanwhile");
        assertThat(topic.read().revisionsOf("G2")).last().matches(revision -> revision.getDefinition() == null);
    }

    @Test
    void aTopicThatWouldDeleteTheFleetIsRefused() throws IOException {
        try (var admin = TopicAdmin.connect(kafka)) {
            admin.create(List.of(topics.fleet()), 1);
        }
        assertRefused("cleanup.policy=compact", "fleet", "apply", FLEET, "--yes");
    }

    private static String get(URI address) throws IOException {
        try (var in = address.toURL().openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    private static Unit heavier(Unit unit) {
        Map<String, Double> values =
                new LinkedHashMap<>(unit.generator().parameters().values());
        values.merge("H", 1.0, Double::sum);
        return new Unit(unit.generator().withParameters(new Parameters(values)), unit.source());
    }

    private Path fileOf(Unit... units) throws IOException {
        return Files.writeString(
                Files.createTempFile(directory, "fleet", ".yaml"),
                FleetFile.format(new Fleet(List.of(units), TextSettings.NONE, List.of())));
    }

    /** The example's frames of these numbers, as live ones. */
    private void publish(int from, int to) throws IOException {
        List<Map.Entry<String, byte[]>> records = new ArrayList<>();
        try (Recording recording =
                Recording.open(EXAMPLES.resolve("recording.csv"), FleetFile.read(FLEET), ignored -> {})) {
            for (int n = 0; n < 4 * to; n++) {
                Frame frame = ((Entry.Measured) recording.next()).frame();
                frame.setHistorical(false);
                if (n >= 4 * from) {
                    records.add(
                            Map.entry(frame.getGenerator(), RecordCodec.frames().encode(frame)));
                }
            }
        }
        send(topics.frames(), records);
    }

    /** What compaction leaves at the most, without waiting for the broker to get round to it. */
    private void keepOnlyTheLastRecordOfEachGenerator() throws Exception {
        Map<String, byte[]> last = new LinkedHashMap<>();
        try (var reader = TopicReader.committed(kafka, topics.fleet())) {
            reader.readToEnd(record -> last.put(new String(record.key(), UTF_8), record.value()));
        }
        try (var admin = Admin.create(kafka.clientProperties())) {
            admin.deleteTopics(List.of(topics.fleet())).all().get();
        }
        await().atMost(PATIENCE).until(() -> !topic.exists());
        topic.create();
        send(topics.fleet(), last.entrySet());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost record would show in every count.
    private void send(String name, Collection<Map.Entry<String, byte[]>> records) {
        try (var producer =
                new KafkaProducer<>(kafka.clientProperties(), new StringSerializer(), new ByteArraySerializer())) {
            records.forEach(each -> producer.send(new ProducerRecord<>(name, each.getKey(), each.getValue())));
        }
    }

    private List<Estimate> estimates(Topics from) throws Exception {
        List<byte[]> values = new ArrayList<>();
        try (var reader = TopicReader.committed(kafka, from.estimates())) {
            reader.readToEnd(record -> values.add(record.value()));
        }
        List<Estimate> estimates = new ArrayList<>();
        RecordCodec<Estimate> codec = RecordCodec.estimates();
        for (byte[] value : values) {
            Estimate estimate = codec.decode(value);
            // The generated equals fails on a measurement that is NaN.
            estimate.setSignals(List.of());
            estimates.add(estimate);
        }
        estimates.sort(Comparator.comparing(Estimate::getGenerator));
        return estimates;
    }

    private long count(String kind) {
        return succeed("print", kind).lines().count();
    }

    private String succeed(Object... args) {
        var command = Invocation.run(call(args));
        assertThat(command.status()).as(command.err()).isZero();
        return command.out();
    }

    private void assertRefused(String words, Object... args) {
        var command = Invocation.run(call(args));
        assertThat(command.status()).as(command.err()).isEqualTo(2);
        assertThat(command.err()).contains(words);
    }

    private Object[] call(Object... args) {
        return Stream.concat(Stream.of(args), Stream.of("--bootstrap-server", kafka, "--topic-prefix", topics.prefix()))
                .toArray();
    }
}
