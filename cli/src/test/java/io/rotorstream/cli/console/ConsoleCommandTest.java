package io.rotorstream.cli.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rotorstream.broker.EmbeddedBroker;
import io.rotorstream.cli.Invocation;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConsoleCommandTest {
    private static final Path FLEET = Path.of(System.getProperty("rotorstream.root"), "examples", "fleet.yaml");
    private static final String TOKEN = "0123456789abcdef";

    @TempDir
    Path folder;

    /** It is given no Kafka, so that it could not get as far as binding even if it failed to refuse. */
    @Test
    void offLoopbackItDoesNotStartWithoutAToken() {
        Invocation console = Invocation.run("console", "--fleet", FLEET, "--host", "0.0.0.0");

        assertThat(console.status()).isEqualTo(2);
        assertThat(console.err()).contains("needs a token", "--token-file");
    }

    @Test
    void aTokenFileThatIsMissingIsNamed() {
        Invocation console = Invocation.run("console", "--fleet", FLEET, "--token-file", folder.resolve("absent"));

        assertThat(console.status()).isEqualTo(2);
        assertThat(console.err()).contains("absent: there is no such file");
    }

    @Test
    void itServesTheFleetToTheHolderOfTheTokenUntilCtrlC() throws IOException, InterruptedException {
        Path tokenFile = Files.writeString(folder.resolve("token"), TOKEN + "\n");
        try (var broker = EmbeddedBroker.start();
                var console = Invocation.start(
                        "console",
                        "--fleet=" + FLEET,
                        "--bootstrap-server=" + broker.bootstrapServers(),
                        "--create-topics",
                        "--port=0",
                        "--token-file=" + tokenFile)) {
            await().atMost(Duration.ofSeconds(60)).until(() -> console.out().contains("/\n"));
            URI address =
                    URI.create(console.out().replace("The console is at", "").strip());
            var request =
                    HttpRequest.newBuilder(address.resolve("api/fleet")).header("Authorization", "Bearer " + TOKEN);

            var answer = HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
            Invocation second = Invocation.run(
                    "console",
                    "--fleet=" + FLEET,
                    "--bootstrap-server=" + broker.bootstrapServers(),
                    "--port=" + address.getPort());

            assertThat(address.getHost()).isEqualTo("127.0.0.1");
            assertThat(answer.body()).contains("\"West 1\"", "\"G4\"");
            assertThat(second.status()).isOne();
            assertThat(second.err()).contains("cannot listen on port " + address.getPort());
            assertThat(console.interrupt()).isZero();
            assertThat(console.out() + console.err()).doesNotContain(TOKEN);
        }
    }
}
