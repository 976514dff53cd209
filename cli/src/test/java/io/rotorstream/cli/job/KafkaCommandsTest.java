package io.rotorstream.cli.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rotorstream.broker.EmbeddedBroker;
import io.rotorstream.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code run} and {@code reestimate}, with {@code publish} and {@code print} around them as a user would have. */
class KafkaCommandsTest {
    private static final Path EXAMPLES = Path.of(System.getProperty("rotorstream.root"), "examples");
    private static final Path FLEET = EXAMPLES.resolve("fleet.yaml");
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @TempDir
    Path directory;

    private static EmbeddedBroker broker;

    @BeforeAll
    static void startBroker() throws IOException {
        broker = EmbeddedBroker.start();
    }

    @AfterAll
    static void stopBroker() throws IOException {
        broker.close();
    }

    @Test
    void aStoppedRunResumesAndAReestimationRepeatsIt() throws IOException {
        Path checkpoints = directory.resolve("checkpoints");
        var withoutTopics = Invocation.run(call("run", "--fleet", FLEET, "--checkpoint-dir", checkpoints));
        assertThat(withoutTopics.status()).isEqualTo(2);
        assertThat(withoutTopics.err()).contains("--create-topics");

        List<String> rows = Files.readAllLines(EXAMPLES.resolve("recording.csv"));
        for (int half = 0; half < 2; half++) {
            try (var run = Invocation.start(
                    call("run", "--fleet", FLEET, "--checkpoint-dir", checkpoints, "--create-topics"))) {
                await().atMost(PATIENCE)
                        .untilAsserted(() -> assertThat(run.err()).contains("Estimating 4 generators"));
                publish(rows.get(0), rows.subList(1 + 1200 * half, 1 + 1200 * (half + 1)));
                int wanted = 1200 * (half + 1);
                await().atMost(PATIENCE).until(() -> estimates("rotorstream").size() == wanted);
                assertThat(run.interrupt()).as(run.err()).isZero();
                assertThat(run.err().contains("Resuming from")).isEqualTo(half == 1);
            }
        }

        var again = Invocation.run(call("reestimate", "--fleet", FLEET, "--into", "all", "--create-topics"));
        assertThat(again.out()).as(again.err()).contains("2,400 estimates in all.estimates");
        assertThat(estimates("all").equals(estimates("rotorstream"))).isTrue();

        var part = Invocation.run(call(
                "reestimate",
                "--fleet=" + FLEET,
                "--into=part",
                "--create-topics",
                "--from=5",
                "--to=1970-01-01T01:00:06+01:00"));
        assertThat(part.out()).as(part.err()).contains("124 estimates in part.estimates");
    }

    @Test
    void mistakesAreNamed() {
        assertRefused("live topics", "reestimate", "--into=rotorstream");
        assertRefused("later than", "reestimate", "--into=x", "--from=2", "--to=1");
        assertRefused("with its zone", "reestimate", "--into=x", "--from=2026-03-14T09:26:53");
        assertRefused("--parallelism takes", "run", "--parallelism=0");
        assertRefused("--checkpoint-interval takes", "run", "--checkpoint-interval=NaN");
    }

    private void assertRefused(String words, Object... args) {
        var command = Invocation.run(
                call(Stream.concat(Stream.of(args), Stream.of("--fleet", FLEET)).toArray()));
        assertThat(command.status()).as(command.err()).isEqualTo(2);
        assertThat(command.err()).contains(words);
    }

    private void publish(String header, List<String> rows) throws IOException {
        Path file = Files.write(
                directory.resolve("half.csv"),
                Stream.concat(Stream.of(header), rows.stream()).toList());
        var publish = Invocation.run(call("publish", file, "--fleet", FLEET));
        assertThat(publish.status()).as(publish.err()).isZero();
    }

    private List<String> estimates(String prefix) {
        return Invocation.run(call("print", "estimates", "--topic-prefix", prefix))
                .out()
                .lines()
                .sorted()
                .toList();
    }

    private Object[] call(Object... args) {
        return Stream.concat(Stream.of(args), Stream.of("--bootstrap-server", broker.bootstrapServers()))
                .toArray();
    }
}
