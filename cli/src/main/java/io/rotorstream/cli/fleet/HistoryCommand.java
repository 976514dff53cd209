package io.rotorstream.cli.fleet;

import io.rotorstream.cli.shell.KafkaOptions;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.FleetChange;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.formats.kafka.FleetRecords;
import io.rotorstream.formats.kafka.FleetTopic;
import io.rotorstream.formats.text.Names;
import io.rotorstream.schemas.FleetRevision;
import io.rotorstream.schemas.History;
import io.rotorstream.schemas.History.Revision;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code rotorstream fleet history}. */
@Command(name = "history", description = "List the revisions, with what each changed.", sortOptions = false)
final class HistoryCommand implements Callable<Void> {
    @Parameters(paramLabel = "ID", arity = "0..1", description = "One generator. Default: all.")
    @Nullable
    String generator;

    @Mixin
    KafkaOptions kafka;

    private final Terminal terminal;

    HistoryCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public @Nullable Void call() throws IOException {
        FleetTopic topic = kafka.fleetTopic();
        FleetRecords records = FleetCommand.read(topic, terminal);
        List<History<Unit>> histories = records.histories().stream()
                .filter(history -> generator == null || generator.equals(history.generator()))
                .toList();
        if (generator != null && histories.isEmpty()) {
            List<String> known =
                    records.histories().stream().map(History::generator).toList();
            throw new BadInputException(topic.name() + " has no generator " + Names.quoted(generator) + "; "
                    + Names.suggestion(generator, known));
        }
        for (History<Unit> history : histories) {
            list(history, records.revisionsOf(history.generator()));
        }
        return null;
    }

    private void list(History<Unit> history, List<FleetRevision> written) throws IOException {
        Unit before = null;
        for (Revision<Unit> revision : history.revisions()) {
            FleetRevision record = written.get(revision.number() - 1);
            Unit after = revision.definition();
            terminal.result("%s revision %s: %s from %s (applied %s)%s"
                    .formatted(
                            Names.printable(history.generator()),
                            revision.number(),
                            after == null ? "retired" : before == null ? "added" : "changed",
                            FleetCommand.timeOf(revision.fromUs()),
                            FleetCommand.timeOf(record.getAppliedUs() / 1_000_000 * 1_000_000),
                            record.getNote().isEmpty() ? "" : ": " + record.getNote()));
            for (String line : new FleetChange(history.generator(), before, after).differences()) {
                terminal.result("    " + line);
            }
            before = after;
        }
    }
}
