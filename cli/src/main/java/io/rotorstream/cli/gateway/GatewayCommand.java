package io.rotorstream.cli.gateway;

import static io.rotorstream.cli.gateway.DeliveryReport.say;

import io.rotorstream.cli.gateway.Outbox.Counts;
import io.rotorstream.cli.monitoring.MonitoringOptions;
import io.rotorstream.cli.shell.FleetOption;
import io.rotorstream.cli.shell.KafkaOptions;
import io.rotorstream.cli.shell.StopRequest;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.cli.shell.TopicCreationOptions;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.kafka.KafkaConnection;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rotorstream gateway}. */
@Command(
        name = "gateway",
        description = "Publish the C37.118 streams of PMUs and concentrators to the frames topic.",
        sortOptions = false)
public final class GatewayCommand implements Callable<Integer> {
    private static final Duration REVIEW_INTERVAL = Duration.ofMillis(250);
    private static final int LEAST_BUFFER_FRAMES = 100;

    /** A held frame with its place in the queue, rounded well up. */
    private static final int BYTES_PER_FRAME = 250;

    @Mixin
    FleetOption fleetOption;

    @Option(
            names = "--buffer-frames",
            paramLabel = "N",
            description =
                    "Frames to keep while Kafka is away; beyond that the oldest are dropped. Default: ${DEFAULT-VALUE}.")
    int bufferFrames = 1_000_000;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description =
                    "How long to wait for a device's answer or data, and for Kafka when stopping. Default: ${DEFAULT-VALUE}.")
    double timeoutSeconds = 5;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    TopicCreationOptions topicCreation;

    @Mixin
    MonitoringOptions monitoring;

    private final Terminal terminal;

    GatewayCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Timing timing = timing();
        requireRoomForBuffer();
        Fleet fleet = fleetOption.read(terminal);
        List<Endpoint> endpoints = Endpoint.of(fleetOption.file(), fleet, terminal::warn);
        KafkaConnection connection = kafka.connection();
        String topic = kafka.topics().frames();
        topicCreation.prepare(connection, List.of(topic));

        StopRequest stop = terminal.catchInterrupt();
        var report = new DeliveryReport(new Journal(terminal, "Kafka at " + connection), bufferFrames);
        try (var outbox = new Outbox(connection, topic, bufferFrames);
                var links = new Links();
                var monitor = monitoring.listen(terminal)) {
            links.open(endpoints, timing, outbox::add, terminal);
            monitor.serve(new GatewayVitals(outbox, links, report, bufferFrames));
            while (!stop.await(REVIEW_INTERVAL) && outbox.isWorking()) {
                Counts counts = outbox.counts();
                report.review(counts);
                terminal.status(say(
                        "%d of %d streams  published %,d  held %,d  lost %,d  unreadable %,d",
                        links.streaming(),
                        links.size(),
                        counts.delivered(),
                        counts.held(),
                        counts.dropped() + counts.refused(),
                        links.unreadable()));
            }
            links.hangUp();
            outbox.drain(timing.timeout());
            Counts counts = outbox.counts();
            terminal.clearStatus();
            terminal.result(summary(counts, links.unreadable()));
            outbox.requireHealthy();
            return counts.delivered() == counts.received() ? ExitCode.OK : ExitCode.SOFTWARE;
        }
    }

    private static String summary(Counts counts, long unreadable) {
        return say(
                "Frames received: %,d; published: %,d; dropped from a full buffer: %,d; refused by Kafka: %,d;"
                        + " undelivered at the stop: %,d. Unreadable messages: %,d.",
                counts.received(), counts.delivered(), counts.dropped(), counts.refused(), counts.held(), unreadable);
    }

    private Timing timing() {
        if (Double.isNaN(timeoutSeconds) || timeoutSeconds < 0.1 || timeoutSeconds > 3600) {
            throw new BadInputException("--timeout must be from 0.1 to 3600 seconds, not " + timeoutSeconds + ".");
        }
        return new Timing(Duration.ofMillis(Math.round(1000 * timeoutSeconds)));
    }

    /** Found out now, and not in the middle of an outage. */
    private void requireRoomForBuffer() {
        if (bufferFrames < LEAST_BUFFER_FRAMES) {
            throw new BadInputException(
                    "--buffer-frames must be at least " + LEAST_BUFFER_FRAMES + ", not " + bufferFrames + ".");
        }
        long fitting = Runtime.getRuntime().maxMemory() / BYTES_PER_FRAME * 3 / 4;
        if (bufferFrames > fitting) {
            throw new BadInputException(say(
                    "Java's memory holds %d frames, not %d. Lower --buffer-frames, or give Java more, as in JAVA_OPTS=-Xmx8g.",
                    fitting, bufferFrames));
        }
    }
}
