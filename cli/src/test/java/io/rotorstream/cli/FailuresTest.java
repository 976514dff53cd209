package io.rotorstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.cli.shell.StopRequest;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;

class FailuresTest {
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final Failures failures =
            new Failures(new Terminal(OutputStream.nullOutputStream(), err, 0, StopRequest.manual()), () -> false);

    @Test
    void badInputIsOneLineHoweverDeeplyItIsWrapped() {
        var wrapped = new ExecutionException(new IOException("job failed", new BadInputException("a.csv:3: no time")));

        assertThat(failures.report(wrapped)).isEqualTo(2);
        assertThat(err.toString(UTF_8)).isEqualTo("error: a.csv:3: no time\n");
    }

    @Test
    void aMissingFileIsTheUsersMistake() {
        assertThat(failures.report(new UncheckedIOException(new NoSuchFileException("a.csv"))))
                .isEqualTo(2);
        assertThat(err.toString(UTF_8)).isEqualTo("error: a.csv: no such file or directory\n");
    }

    @Test
    void aFullDiskIsNeitherAMistakeNorADefect() {
        assertThat(failures.report(new IOException("No space left on device"))).isEqualTo(1);
        assertThat(err.toString(UTF_8)).isEqualTo("error: No space left on device\n");
    }

    @Test
    void aDefectShowsWhereItHappened() {
        assertThat(failures.report(new IllegalStateException("impossible"))).isEqualTo(1);
        assertThat(err.toString(UTF_8)).contains("defect", "impossible", "at io.rotorstream.cli.FailuresTest");
    }

    @Test
    void noCommandShowsTheUsageAsAWrongCall() {
        var call = Invocation.run();

        assertThat(call.status()).isEqualTo(2);
        assertThat(call.out()).isEmpty();
        assertThat(call.err()).contains("Usage: rotorstream");
    }

    @Test
    void helpIsAResult() {
        var call = Invocation.run("--help");

        assertThat(call.status()).isZero();
        assertThat(call.out()).contains("Usage: rotorstream");
    }

    @Test
    void aMisspeltCommandGetsASuggestion() {
        var call = Invocation.run("prnt");

        assertThat(call.status()).isEqualTo(2);
        assertThat(call.err()).contains("prnt", "Did you mean print?", "rotorstream --help");
    }
}
