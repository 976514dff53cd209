package io.rotorstream.deployment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The commands that {@link RehearsalTest} does not start, with their settings in a file, against a broker that demands
 * a client's certificate as well as a login.
 */
class SecurityTest {
    private static final Path EXAMPLES = Project.ROOT.resolve("examples");
    private static final String FLEET = "--fleet=" + EXAMPLES.resolve("fleet.yaml");
    private static final String LOGIN = "ROTORSTREAM_KAFKA_SASL_JAAS_CONFIG";
    private static final int FRAMES = 400;

    /** 127.0.0.1 as Linux lists it, for a socket of IPv4 and of IPv6. */
    private static final String[] LOOPBACK = {"0100007F", "0000000000000000FFFF00000100007F"};

    @TempDir
    static Path folder;

    private static GuardedBroker kafka;
    private static Key client;
    private static Path settings;
    private static List<String> secrets;

    private final List<Program> started = new ArrayList<>();

    @BeforeAll
    static void startBroker() throws Exception {
        Project.installation();
        Key server = Key.make(folder, "broker");
        client = Key.make(folder, "client");
        Path trusted = Files.writeString(
                folder.resolve("trusted.crt"),
                Files.readString(server.certificate()) + Files.readString(client.certificate()));
        kafka = new GuardedBroker(
                server,
                Map.of(
                        "listener.name.client.ssl.client.auth", "required",
                        "ssl.truststore.location", trusted.toString(),
                        "allow.everyone.if.no.acl.found", "true"));
        String password = kafka.addUser("engineer");
        secrets = List.of(password, client.password());
        settings = Files.writeString(folder.resolve("kafka.properties"), """
                bootstrap.servers=%s
                security.protocol=SASL_SSL
                sasl.mechanism=SCRAM-SHA-512
                sasl.jaas.config=%s
                ssl.truststore.type=PEM
                ssl.truststore.location=%s
                ssl.keystore.location=%s
                ssl.keystore.password=%s
                """.formatted(
                        kafka.broker.bootstrapServers(),
                        GuardedBroker.loginOf("engineer", password),
                        server.certificate(),
                        client.store(),
                        client.password()));
    }

    @AfterEach
    void noLogHoldsASecret() {
        started.forEach(Program::close);
        assertThat(started).allSatisfy(program -> assertThat(program.log()).doesNotContain(secrets));
    }

    @AfterAll
    static void stopBroker() throws IOException {
        if (kafka != null) {
            kafka.close();
        }
    }

    @Test
    void theEmbeddedJobWorksListensOnLoopbackAndKeepsTheSecrets() throws Exception {
        Path recording = Files.write(
                folder.resolve("recording.csv"),
                Files.readAllLines(EXAMPLES.resolve("recording.csv")).subList(0, 1 + FRAMES));
        Path state = folder.resolve("state");
        Program run = start(Map.of(), "run", FLEET, "--create-topics", "--metrics-port=0", "--checkpoint-dir=" + state);
        start(Map.of(), "publish", recording.toString(), FLEET, "--create-topics")
                .result();
        Program again = start(Map.of(), "reestimate", FLEET, "--into=again", "--create-topics");
        Program extract = start(Map.of(), "extract", FLEET, "--from=0");

        run.eventually(() -> assertThat(run.err()).contains("Estimating"));
        int port = Integer.parseInt(run.err().replaceFirst("(?s).*Metrics are at http://127.0.0.1:(\\d+).*", "$1"));
        run.eventually(() -> {
            String scrape = Web.get(port, "/metrics");
            assertThat(Alerts.sum(scrape, Alerts.JOBS_OWN + "estimates_status_total"))
                    .isEqualTo(FRAMES);
            assertThat(Alerts.missingFrom(scrape, "flink_")).isEmpty();
            assertThat(Web.get(port, "/health")).isEqualTo("OK\n");
        });
        assertThat(run.commandLine()).doesNotContain(secrets);
        assertThat(Program.listeningAddresses(run.process().pid())).isNotEmpty().isSubsetOf(LOOPBACK);
        run.process().destroy();
        run.result();

        assertThat(run.err()).as("Kafka's own list of settings").contains("sasl.jaas.config = [hidden]");
        assertThat(again.result()).contains(FRAMES + " estimates");
        assertThat(start(Map.of(), "print", "estimates").result()).hasLineCount(FRAMES);
        assertThat(extract.result().lines()).hasSizeGreaterThan(FRAMES);
        try (Stream<Path> files = Files.walk(state)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readString(file, ISO_8859_1)).doesNotContain(secrets);
            }
        }
    }

    @Test
    void theEmbeddedBrokerListensOnLoopback() throws IOException {
        assertThat(Program.listeningAddresses(ProcessHandle.current().pid()))
                .isNotEmpty()
                .isSubsetOf(LOOPBACK);
    }

    @Test
    void mistakesInTheSettingsAreNamedWithoutQuotingASecret() throws IOException {
        String password = secrets.get(0);
        Map<String, Program> byComplaint = Map.of(
                "invalid credentials",
                print(LOGIN, GuardedBroker.loginOf("engineer", password + "x")),
                "must have the form",
                print(LOGIN, GuardedBroker.loginOf("engineer", "\" " + password)),
                "does not trust",
                print(
                        "ROTORSTREAM_KAFKA_SSL_TRUSTSTORE_LOCATION",
                        client.certificate().toString()),
                "password was incorrect",
                print("ROTORSTREAM_KAFKA_SSL_KEYSTORE_PASSWORD", client.password() + "x"));

        byComplaint.forEach((complaint, program) -> {
            assertThat(program.status()).as(program.err()).isEqualTo(2);
            assertThat(program.err().lines().filter(line -> line.startsWith("error: ")))
                    .singleElement()
                    .asString()
                    .contains(complaint);
        });
    }

    private Program print(String variable, String value) throws IOException {
        return start(Map.of(variable, value), "print", "estimates");
    }

    private Program start(Map<String, String> environment, String... arguments) throws IOException {
        String[] all = Stream.concat(Stream.of(arguments), Stream.of("--kafka-config=" + settings, "--verbose"))
                .toArray(String[]::new);
        started.add(Program.rotorstream(folder, environment, all));
        return started.get(started.size() - 1);
    }
}
