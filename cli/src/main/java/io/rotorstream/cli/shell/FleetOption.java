package io.rotorstream.cli.shell;

import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The option of every command that needs the fleet. Use as a picocli mixin. */
public final class FleetOption {
    @Option(names = "--fleet", required = true, paramLabel = "FILE", description = "The fleet file.")
    Path file;

    public Path file() {
        return file;
    }

    /** Reads the file and shows its warnings. */
    public Fleet read(Terminal terminal) {
        Fleet fleet = FleetFile.read(file);
        fleet.warnings().forEach(terminal::warn);
        return fleet;
    }
}
