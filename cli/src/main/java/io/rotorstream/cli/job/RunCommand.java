package io.rotorstream.cli.job;

import io.rotorstream.cli.monitoring.MonitoringOptions;
import io.rotorstream.cli.shell.FleetOption;
import io.rotorstream.cli.shell.KafkaOptions;
import io.rotorstream.cli.shell.StopRequest;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.cli.shell.TopicCreationOptions;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.kafka.KafkaConnection;
import io.rotorstream.formats.kafka.Topics;
import io.rotorstream.jobs.LiveJob;
import io.rotorstream.jobs.Setback;
import io.rotorstream.operators.Estimation;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rotorstream run}. */
@Command(
        name = "run",
        description =
                "Estimate from the frames topic of your own Kafka until Ctrl-C, resuming where the last run ended.",
        sortOptions = false)
public final class RunCommand implements Callable<Void> {
    private static final Duration WATCH = Duration.ofMillis(200);
    private static final double SHORTEST_INTERVAL_S = 0.1;
    private static final double LONGEST_INTERVAL_S = 60;

    @Mixin
    FleetOption fleet;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    TopicCreationOptions creation;

    @Option(
            names = "--checkpoint-dir",
            paramLabel = "DIR",
            description = "Where the job keeps its state. Default: rotorstream-checkpoints/PREFIX.")
    @Nullable
    Path checkpoints;

    @Option(
            names = "--checkpoint-interval",
            paramLabel = "SECONDS",
            description = "How often state is saved and estimates are committed. Default: ${DEFAULT-VALUE}.")
    double intervalSeconds = 1;

    @Option(
            names = "--skip-backlog",
            description = "Where there is no checkpoint, pass over the frames that the topic holds already.")
    boolean skipBacklog;

    @Mixin
    EstimationOptions estimationOptions;

    @Mixin
    ParallelismOption parallelism;

    @Mixin
    MonitoringOptions monitoring;

    private final Terminal terminal;

    RunCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public @Nullable Void call() throws IOException, InterruptedException {
        Estimation estimation = estimationOptions.of(fleet.read(terminal));
        KafkaConnection connection = kafka.connection();
        Topics topics = kafka.topics();
        Path directory = checkpoints == null ? Path.of("rotorstream-checkpoints", topics.prefix()) : checkpoints;
        var options = new LiveJob.Options(directory, interval(), parallelism.of(estimation), skipBacklog);
        creation.prepare(connection, topics.all());

        StopRequest stop = terminal.catchInterrupt();
        try (var monitor = monitoring.listen(terminal);
                var job = LiveJob.start(estimation, connection, topics, options)) {
            monitor.serve(job.vitals());
            job.resumedFrom().ifPresent(snapshot -> terminal.note("Resuming from " + snapshot + "."));
            watch(
                    job,
                    stop,
                    "Estimating %s generators from %s into %s. Ctrl-C stops."
                            .formatted(estimation.fleet().size(), topics.frames(), topics.estimates()));
            terminal.note("Stopping. A second Ctrl-C stops at once, and the next run recovers from a checkpoint.");
            job.stop();
        }
        terminal.note("Stopped with all estimates committed. The next run resumes from " + directory + ".");
        return null;
    }

    private Duration interval() {
        if (!(intervalSeconds >= SHORTEST_INTERVAL_S && intervalSeconds <= LONGEST_INTERVAL_S)) {
            throw new BadInputException("--checkpoint-interval takes %s to %s seconds, not %s."
                    .formatted(SHORTEST_INTERVAL_S, (int) LONGEST_INTERVAL_S, intervalSeconds));
        }
        return Duration.ofMillis(Math.round(1000 * intervalSeconds));
    }

    private void watch(LiveJob job, StopRequest stop, String whenRunning) throws IOException, InterruptedException {
        boolean announced = false;
        Optional<Setback> told = Optional.empty();
        do {
            Optional<Setback> setback = job.lastSetback();
            if (setback.isPresent() && !setback.equals(told)) {
                told = setback;
                announced = false;
                terminal.warn(
                        "Restarting from the last checkpoint: " + setback.get().reason());
            }
            if (job.isRunning() && !announced) {
                announced = true;
                terminal.note(whenRunning);
            }
        } while (!stop.await(WATCH));
    }
}
