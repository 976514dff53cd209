package io.rotorstream.operators;

import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.schemas.Estimate;
import io.rotorstream.schemas.EstimateStatus;
import io.rotorstream.schemas.Rejection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.metrics.testutils.MetricListener;
import org.junit.jupiter.api.Test;

class PipelineMetricsTest {
    private final MetricListener listener = new MetricListener();
    private Instant now = Instant.ofEpochSecond(1000);
    private final PipelineMetrics metrics = new PipelineMetrics(listener.getMetricGroup(), () -> now);

    @Test
    void latencyIsCountedInCumulativeBucketsForLiveFramesOnly() {
        for (long ageMs : new long[] {-5, 25, 26, 900, 3_600_000}) {
            metrics.count(estimate(ageMs, false));
        }
        metrics.count(estimate(0, true));

        assertThat(Stream.of("25", "50", "500", "1000", "60000", "Inf").map(bound -> total("latency_ms", "le", bound)))
                .containsExactly(2L, 3L, 3L, 4L, 4L, 5L);
        assertThat(total("estimates", "status", "coasting")).isEqualTo(6);
    }

    @Test
    void repairsAndRejectionsAreCountedByKind() {
        metrics.count(estimate(0, false, "voltage", "clock"));
        metrics.count(estimate(0, false, "voltage"));
        metrics.count(rejection(RejectionReason.STRAY_TIMESTAMP, "G1"));

        assertThat(Stream.of("voltage", "clock", "efd").map(channel -> total("repairs", "channel", channel)))
                .containsExactly(2L, 1L, 0L);
        assertThat(Stream.of("stray_timestamp", "late").map(reason -> total("rejected", "reason", reason)))
                .containsExactly(1L, 0L);
    }

    @Test
    void aFloodOfRejectionsGivesALineEveryTenMinutes() {
        List<String> lines = new ArrayList<>();
        var log = new RejectionLog(lines::add, () -> now);
        log.add(rejection(RejectionReason.UNKNOWN_GENERATOR, "G\n9"));
        for (int second = 0; second <= 600; second++) {
            log.add(rejection(RejectionReason.LATE, "G1"));
            now = now.plusSeconds(1);
        }

        assertThat(lines)
                .containsExactly(
                        "Rejected a frame of G?9 as unknown_generator (1 so far): why",
                        "Rejected a frame of G1 as late (1 so far): why",
                        "Rejected a frame of G1 as late (601 so far): why");
    }

    private long total(String name, String label, String value) {
        return listener.getCounter("rotorstream", name, label, value, "total")
                .orElseThrow()
                .getCount();
    }

    private Estimate estimate(long ageMs, boolean historical, String... corrected) {
        return Estimate.newBuilder()
                .setGenerator("G1")
                .setTimeUs(1000 * (now.toEpochMilli() - ageMs))
                .setStatus(EstimateStatus.coasting)
                .setCorrected(List.of(corrected))
                .setStates(List.of())
                .setSignals(List.of())
                .setHistorical(historical)
                .build();
    }

    private static Rejection rejection(RejectionReason reason, String generator) {
        return reason.of(generator, 0L, "why", new byte[0]);
    }
}
