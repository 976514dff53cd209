package io.rotorstream.cli.fleet;

import io.rotorstream.cli.shell.DataTime;
import io.rotorstream.cli.shell.KafkaOptions;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import io.rotorstream.formats.fleet.TextSettings;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.formats.kafka.FleetTopic;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rotorstream fleet show}. */
@Command(name = "show", description = "Print the fleet topic as a fleet file.", sortOptions = false)
final class ShowCommand implements Callable<Void> {
    @Option(
            names = "--at",
            paramLabel = "TIME",
            converter = DataTime.class,
            description = "The fleet that holds for frames of this time. Default: the newest, begun or not.")
    long atUs = Long.MAX_VALUE;

    @Mixin
    KafkaOptions kafka;

    private final Terminal terminal;

    ShowCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public @Nullable Void call() throws IOException {
        FleetTopic topic = kafka.fleetTopic();
        List<Unit> units = FleetCommand.read(topic, terminal).histories().stream()
                .flatMap(history -> history.definitionAt(atUs).stream())
                .toList();
        if (units.isEmpty()) {
            throw new BadInputException(topic.name() + " has no generator"
                    + (atUs == Long.MAX_VALUE ? "." : " at " + FleetCommand.timeOf(atUs) + "."));
        }
        terminal.out().write(FleetFile.format(new Fleet(units, TextSettings.NONE, List.of())));
        return null;
    }
}
