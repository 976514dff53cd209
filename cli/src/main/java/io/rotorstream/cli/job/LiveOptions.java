package io.rotorstream.cli.job;

import io.rotorstream.formats.BadInputException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the live job, whether it runs in this process or on a cluster. */
final class LiveOptions {
    private static final double SHORTEST_INTERVAL_S = 0.1;
    private static final double LONGEST_INTERVAL_S = 60;

    @Option(
            names = "--checkpoint-interval",
            paramLabel = "SECONDS",
            description = "How often state is saved and estimates are committed. Default: 1.")
    @Nullable
    Double intervalSeconds;

    @Option(
            names = "--skip-backlog",
            description = "Where there is no checkpoint, pass over the frames that the topic holds already.")
    boolean skipBacklog;

    Optional<Duration> interval() {
        if (intervalSeconds == null) {
            return Optional.empty();
        }
        if (!(intervalSeconds >= SHORTEST_INTERVAL_S && intervalSeconds <= LONGEST_INTERVAL_S)) {
            throw new BadInputException("--checkpoint-interval takes %s to %s seconds, not %s."
                    .formatted(SHORTEST_INTERVAL_S, (int) LONGEST_INTERVAL_S, intervalSeconds));
        }
        return Optional.of(Duration.ofMillis(Math.round(1000 * intervalSeconds)));
    }
}
