package io.rotorstream.cli.recordings;

import io.rotorstream.cli.shell.FleetOption;
import io.rotorstream.cli.shell.LimitedWarnings;
import io.rotorstream.cli.shell.ProgressBar;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.output.RecordWriter;
import io.rotorstream.formats.recording.Entry;
import io.rotorstream.formats.recording.Recording;
import io.rotorstream.schemas.Frame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code rotorstream convert}. */
@Command(name = "convert", description = "Print a recording as CSV in per unit, in order of time.")
@SuppressWarnings("NullAway.Init") // picocli sets the required fields.
public final class ConvertCommand implements Callable<Void> {
    @Parameters(paramLabel = "RECORDING", description = "CSV, C37.118, pcap or COMTRADE, gzipped or not.")
    Path file;

    @Mixin
    FleetOption fleetOption;

    private final Terminal terminal;

    ConvertCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Void call() throws IOException {
        Fleet fleet = fleetOption.read(terminal);
        LimitedWarnings leftOut = new LimitedWarnings(terminal);
        try (Recording recording = sorted(fleet);
                RecordWriter<Frame> out = RecordWriter.frames(terminal.out(), recording.timeBase(), fleet)) {
            for (Entry entry = recording.next(); entry != null; entry = recording.next()) {
                if (entry instanceof Entry.Measured measured) {
                    out.write(measured.frame());
                } else if (entry instanceof Entry.Rejected rejected) {
                    leftOut.accept("left out: " + rejected.rejection().getDetail());
                }
            }
        }
        return null;
    }

    private Recording sorted(Fleet fleet) {
        try (ProgressBar reading = terminal.progress("Reading")) {
            return Recording.open(file, fleet, terminal::warn).sortedByTime(reading::update);
        }
    }
}
