package io.rotorstream.cli.job;

import io.rotorstream.cli.shell.DataTime;
import io.rotorstream.cli.shell.FleetChoice;
import io.rotorstream.cli.shell.KafkaOptions;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.cli.shell.TopicCreationOptions;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.kafka.KafkaConnection;
import io.rotorstream.formats.kafka.TopicAdmin;
import io.rotorstream.formats.kafka.Topics;
import io.rotorstream.jobs.Reestimation;
import io.rotorstream.jobs.TimeRange;
import io.rotorstream.operators.Estimation;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rotorstream reestimate}. */
@Command(
        name = "reestimate",
        description = "Estimate a time range of the frames topic again, into other topics, marked as history.",
        sortOptions = false)
public final class ReestimateCommand implements Callable<Void> {
    @Mixin
    FleetChoice fleet;

    @Option(
            names = "--into",
            required = true,
            paramLabel = "PREFIX",
            description = "Write to PREFIX.estimates, PREFIX.alarms and PREFIX.rejected.")
    String into;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            converter = DataTime.class,
            description = "The first frame's own time, as 2026-03-14T09:26:53Z or in seconds. Default: the earliest.")
    long fromUs = TimeRange.ALL.fromUs();

    @Option(
            names = "--to",
            paramLabel = "TIME",
            converter = DataTime.class,
            description = "The last frame's own time. Default: the latest.")
    long toUs = TimeRange.ALL.toUs();

    @Mixin
    KafkaOptions kafka;

    @Mixin
    TopicCreationOptions creation;

    @Mixin
    EstimationOptions estimationOptions;

    @Mixin
    ParallelismOption parallelism;

    private final Terminal terminal;

    ReestimateCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public @Nullable Void call() throws IOException, InterruptedException {
        if (fromUs > toUs) {
            throw new BadInputException("--from is later than --to.");
        }
        Estimation estimation = estimationOptions.asOfNow(fleet, kafka, terminal);
        KafkaConnection connection = kafka.connection();
        var outputs = new Topics(into);
        String frames = kafka.topics().frames();
        var reestimation = new Reestimation(
                connection, kafka.topics(), outputs, new TimeRange(fromUs, toUs), parallelism.of(estimation));
        try (var admin = TopicAdmin.connect(connection)) {
            admin.require(List.of(frames), "Check --topic-prefix.");
        }
        creation.prepare(connection, outputs.outputs());

        Reestimation.Counts counts;
        try (var progress = terminal.progress("Reading " + frames)) {
            counts = reestimation.run(estimation, progress::update, terminal.catchInterrupt()::isRequested);
        }
        if (counts.estimates() + counts.rejected() == 0) {
            terminal.warn(frames + " holds no frame in that range. The range is of the frames' own times.");
        }
        terminal.result(String.format(
                Locale.ROOT,
                "%,d estimates in %s; %,d frames in %s.",
                counts.estimates(),
                outputs.estimates(),
                counts.rejected(),
                outputs.rejected()));
        return null;
    }
}
