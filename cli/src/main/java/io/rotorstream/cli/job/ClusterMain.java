package io.rotorstream.cli.job;

import io.rotorstream.cli.shell.FleetChoice;
import io.rotorstream.cli.shell.KafkaOptions;
import io.rotorstream.cli.shell.StopRequest;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.cli.shell.TopicCreationOptions;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.kafka.KafkaConnection;
import io.rotorstream.jobs.ClusterJob;
import io.rotorstream.operators.Estimation;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The job jar's main class. It throws rather than exits, because its process is Flink's. */
@Command(name = "rotorstream-job.jar", sortOptions = false)
public final class ClusterMain {
    @Mixin
    FleetChoice fleet;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    TopicCreationOptions creation;

    @Option(
            names = "--checkpoint-dir",
            paramLabel = "URI",
            description = "Where the job keeps its state. Default: the cluster's execution.checkpointing.dir.")
    @Nullable
    String checkpoints;

    @Mixin
    LiveOptions live;

    @Mixin
    EstimationOptions estimationOptions;

    @Mixin
    ParallelismOption parallelism;

    private ClusterMain() {}

    public static void main(String[] args) throws Exception {
        var main = new ClusterMain();
        var commandLine = new CommandLine(main).setExpandAtFiles(false);
        try {
            commandLine.parseArgs(args);
        } catch (ParameterException mistake) {
            throw new BadInputException(
                    mistake.getMessage() + "\n" + commandLine.getUsageMessage(CommandLine.Help.Ansi.OFF));
        }
        main.submit(new Terminal(System.out, System.err, 0, StopRequest.manual()));
    }

    private void submit(Terminal terminal) throws Exception {
        Estimation estimation = estimationOptions.live(fleet, kafka, terminal);
        KafkaConnection connection = kafka.connection();
        var job = new ClusterJob(
                Optional.ofNullable(checkpoints), live.interval(), parallelism.given(), live.skipBacklog);
        creation.prepare(connection, kafka.topics().all());
        fleet.warnIfTopicIsIgnored(kafka.fleetTopic(), terminal);
        job.submit(estimation, connection, kafka.topics());
    }
}
