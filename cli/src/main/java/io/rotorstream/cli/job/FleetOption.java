package io.rotorstream.cli.job;

import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import java.nio.file.Path;
import picocli.CommandLine.Option;

final class FleetOption {
    @Option(names = "--fleet", required = true, paramLabel = "FILE", description = "The fleet file.")
    Path file;

    Fleet read(Terminal terminal) {
        Fleet fleet = FleetFile.read(file);
        fleet.warnings().forEach(terminal::warn);
        return fleet;
    }
}
