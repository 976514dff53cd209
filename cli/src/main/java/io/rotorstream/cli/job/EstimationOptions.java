package io.rotorstream.cli.job;

import io.rotorstream.cli.shell.FilterNames;
import io.rotorstream.cli.shell.FleetChoice;
import io.rotorstream.cli.shell.KafkaOptions;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.formats.kafka.FleetTopic;
import io.rotorstream.jobs.TopicFeed;
import io.rotorstream.operators.Estimation;
import io.rotorstream.schemas.History;
import io.rotorstream.schemas.History.Revision;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that runs the job. */
final class EstimationOptions {
    @Option(
            names = "--filter",
            paramLabel = "NAME",
            completionCandidates = FilterNames.class,
            description = "The filter for every generator: ${COMPLETION-CANDIDATES}. Default: aickf-uci, unless the"
                    + " fleet file names another.")
    @Nullable
    String filter;

    @Option(
            names = "--delay",
            paramLabel = "MS",
            description = "How long, in a generator's own time, to wait for a frame that is out of order."
                    + " Default: ${DEFAULT-VALUE}.")
    long delayMs = Estimation.DEFAULT_DELAY.toMillis();

    Estimation of(Fleet fleet) {
        return Estimation.of(fleet.map(filtering(fleet)).generators()).withDelay(delay());
    }

    /** With the fleet topic's revisions as they are now, unless a file is chosen. */
    Estimation asOfNow(FleetChoice choice, KafkaOptions kafka, Terminal terminal) throws IOException {
        Optional<Fleet> file = choice.read(terminal);
        if (file.isPresent()) {
            return of(file.get());
        }
        Duration delay = delay();
        List<History<Unit>> histories = FleetChoice.readTopic(kafka.fleetTopic(), terminal);
        UnaryOperator<Generator> filtering = filtering(Fleet.of(histories.stream()
                .flatMap(history -> history.revisions().stream())
                .map(Revision::definition)
                .filter(Objects::nonNull)
                .map(Unit::generator)
                .toList()));
        return Estimation.ofRevisions(histories.stream()
                        .map(history -> history.map(unit -> filtering.apply(unit.generator())))
                        .toList())
                .withDelay(delay);
    }

    /** Following the fleet topic, unless a file is chosen. */
    Estimation live(FleetChoice choice, KafkaOptions kafka, Terminal terminal) throws IOException {
        if (choice.file().isPresent()) {
            return asOfNow(choice, kafka, terminal);
        }
        if (filter != null) {
            throw new BadInputException("--filter needs --fleet, since a revision on the fleet topic names its own"
                    + " filter. Set filter: in the fleet file and apply that.");
        }
        Duration delay = delay();
        FleetTopic topic = kafka.fleetTopic();
        long nowUs = 1000 * System.currentTimeMillis();
        List<History<Generator>> unretired = FleetChoice.readTopic(topic, terminal).stream()
                .filter(history -> !history.during(nowUs, Long.MAX_VALUE).isEmpty())
                .map(history -> history.map(Unit::generator))
                .toList();
        if (unretired.isEmpty()) {
            throw new BadInputException("Every generator in " + topic.name() + " is retired.");
        }
        return Estimation.ofRevisions(unretired).following(new TopicFeed(topic)).withDelay(delay);
    }

    private Duration delay() {
        if (delayMs < 0 || delayMs > Estimation.MAX_DELAY.toMillis()) {
            throw new BadInputException(
                    "--delay takes 0 to " + Estimation.MAX_DELAY.toMillis() + " milliseconds, not " + delayMs + ".");
        }
        return Duration.ofMillis(delayMs);
    }

    private UnaryOperator<Generator> filtering(Fleet fleet) {
        if (filter == null) {
            return UnaryOperator.identity();
        }
        FilterKind kind = FilterNames.serving(fleet, filter);
        return generator -> generator.withFilter(kind);
    }
}
