package io.rotorstream.cli.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rotorstream.cli.shell.StopRequest;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class MonitorTest {
    @Test
    void itIsUnhealthyUntilItHasASubjectAndKeepsItsPort() throws Exception {
        try (var monitor = new Monitor()) {
            String address = monitor.listen("127.0.0.1", 0);

            assertThat(Scrape.get(address + "/health")).isEqualTo("503 Starting.\n");
            assertThat(Scrape.get(address + "/metrics")).isEqualTo("200 ");
            assertThat(Scrape.get(address + "/")).startsWith("404 ");
            assertThatThrownBy(
                            () -> listen("--metrics-port=" + URI.create(address).getPort()))
                    .isInstanceOf(IOException.class)
                    .hasMessageStartingWith("Cannot serve metrics on port");
        }
    }

    @Test
    void mistakesAreNamed() {
        assertThatThrownBy(() -> listen("--metrics-port=65536"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("0 to 65535");
        assertThatThrownBy(() -> listen("--metrics-host=127.0.0.1")).hasMessageContaining("needs --metrics-port");
    }

    private static void listen(String option) throws IOException {
        var terminal =
                new Terminal(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), 0, StopRequest.manual());
        CommandLine.populateCommand(new MonitoringOptions(), option)
                .listen(terminal)
                .close();
    }
}
