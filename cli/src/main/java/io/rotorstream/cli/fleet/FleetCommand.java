package io.rotorstream.cli.fleet;

import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.kafka.FleetRecords;
import io.rotorstream.formats.kafka.FleetTopic;
import io.rotorstream.formats.recording.TimeBase;
import io.rotorstream.schemas.History;
import java.io.IOException;
import picocli.CommandLine.Command;

/** {@code rotorstream fleet}. */
@Command(
        name = "fleet",
        description = "Add, change and retire generators while the job runs.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {DiffCommand.class, ApplyCommand.class, ShowCommand.class, HistoryCommand.class})
public final class FleetCommand {
    private FleetCommand() {}

    /** What the topic holds, refusing to go on if it is missing. */
    static FleetRecords read(FleetTopic topic, Terminal terminal) throws IOException {
        if (!topic.exists()) {
            throw new BadInputException("Kafka at " + topic.connection() + " has no topic " + topic.name()
                    + ". Check --topic-prefix, or begin with 'rotorstream fleet apply FILE --create-topics'.");
        }
        FleetRecords records = topic.read();
        records.faults().values().forEach(terminal::warn);
        return records;
    }

    static String timeOf(long timeUs) {
        return timeUs == History.ALWAYS
                ? "the start"
                : TimeBase.UTC.format(timeUs).replace(".000000Z", "Z");
    }
}
