package io.rotorstream.operators;

import io.rotorstream.schemas.Rejection;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.streaming.api.operators.StreamingRuntimeContext;
import org.slf4j.LoggerFactory;

/** Tells of the first rejection for each reason, and then of one every ten minutes at most, with a count. */
final class RejectionLog {
    private static final Duration QUIET = Duration.ofMinutes(10);

    private static final class Tally {
        long count;
        long quietUntilMs = Long.MIN_VALUE;
    }

    private final Consumer<String> warnings;
    private final InstantSource clock;
    private final Map<String, Tally> byReason = new HashMap<>();

    RejectionLog(Consumer<String> warnings, InstantSource clock) {
        this.warnings = warnings;
        this.clock = clock;
    }

    /** Silent in a job without checkpoints: that one ends, and sums up its rejections then. */
    static RejectionLog of(StreamingRuntimeContext task) {
        Consumer<String> warnings = CheckpointingOptions.isCheckpointingEnabled(task.getJobConfiguration())
                ? LoggerFactory.getLogger(RejectionLog.class)::warn
                : line -> {};
        return new RejectionLog(warnings, InstantSource.system());
    }

    void add(Rejection rejection) {
        Tally tally = byReason.computeIfAbsent(rejection.getReason(), reason -> new Tally());
        tally.count++;
        long nowMs = clock.millis();
        if (nowMs >= tally.quietUntilMs) {
            tally.quietUntilMs = nowMs + QUIET.toMillis();
            String subject = rejection.getGenerator().isEmpty() ? "a record" : "a frame of " + rejection.getGenerator();
            String line = "Rejected %s as %s (%s so far): %s"
                    .formatted(subject, rejection.getReason(), tally.count, rejection.getDetail());
            // The id is whatever was on the topic, and must not forge a line or steer a terminal.
            warnings.accept(line.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?"));
        }
    }
}
