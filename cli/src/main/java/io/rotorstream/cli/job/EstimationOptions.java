package io.rotorstream.cli.job;

import io.rotorstream.cli.shell.FilterNames;
import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.operators.Estimation;
import java.time.Duration;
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
        if (delayMs < 0 || delayMs > Estimation.MAX_DELAY.toMillis()) {
            throw new BadInputException(
                    "--delay takes 0 to " + Estimation.MAX_DELAY.toMillis() + " milliseconds, not " + delayMs + ".");
        }
        return new Estimation(withFilter(fleet).generators(), Duration.ofMillis(delayMs), false);
    }

    private Fleet withFilter(Fleet fleet) {
        if (filter == null) {
            return fleet;
        }
        FilterKind kind = FilterNames.serving(fleet, filter);
        return fleet.map(generator -> generator.withFilter(kind));
    }
}
