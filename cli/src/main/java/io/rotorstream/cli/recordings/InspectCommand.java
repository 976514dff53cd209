package io.rotorstream.cli.recordings;

import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.recording.Contents;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code rotorstream inspect}. */
@Command(name = "inspect", description = "Say what a recording holds, and suggest its lines for the fleet file.")
@SuppressWarnings("NullAway.Init") // picocli sets the required field.
public final class InspectCommand implements Callable<Void> {
    @Parameters(
            paramLabel = "FILE",
            description = "CSV, C37.118, pcap or COMTRADE, gzipped or not; or a PSS/E raw or dyr file.")
    Path file;

    private final Terminal terminal;

    InspectCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Void call() throws IOException {
        terminal.result(file + ": " + ContentsReport.of(Contents.of(file, terminal::warn)));
        return null;
    }
}
