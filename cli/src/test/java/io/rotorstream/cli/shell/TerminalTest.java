package io.rotorstream.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class TerminalTest {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    private Terminal terminal(int columns) {
        return new Terminal(out, err, columns, StopRequest.manual());
    }

    @Test
    void controlCharactersInNamesAreSpeltOut() throws IOException {
        Terminal terminal = terminal(0);
        terminal.warn("G\033[2J\r1");
        terminal.result("Süd" + (char) 0x202e + (char) 0x9b);

        assertThat(err.toString(UTF_8)).isEqualTo("warning: G\\u001b[2J\\u000d1\n");
        assertThat(out.toString(UTF_8)).isEqualTo("Süd\\u202e\\u009b\n");
    }

    @Test
    void theStatusLineFitsTheScreenAndStaysBelowNotes() {
        Terminal terminal = terminal(6);
        terminal.status("123456789");
        terminal.note("note");

        assertThat(err.toString(UTF_8)).isEqualTo("\r\033[K12345\r\033[Knote\n12345");
    }

    @Test
    void progressInALogIsAPlainLineEveryTenSeconds() {
        var nanos = new AtomicLong();
        try (var bar = new ProgressBar(terminal(0), "Reading", nanos::get)) {
            for (int second = 0; second <= 25; second++) {
                nanos.set(second * 1_000_000_000L);
                bar.update(second / 25.0);
            }
        }

        assertThat(err.toString(UTF_8)).isEqualTo("Reading: 40%\nReading: 80%\n");
    }

    @Test
    void closingTheOutputLeavesItOpenForTheNextWriter() throws IOException {
        Terminal terminal = terminal(0);
        try (var first = terminal.out()) {
            first.write("a");
        }
        terminal.result("b");

        assertThat(out.toString(UTF_8)).isEqualTo("ab\n");
    }
}
