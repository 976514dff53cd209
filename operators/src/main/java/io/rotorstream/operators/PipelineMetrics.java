package io.rotorstream.operators;

import io.rotorstream.schemas.Estimate;
import io.rotorstream.schemas.EstimateStatus;
import io.rotorstream.schemas.Rejection;
import java.time.InstantSource;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/**
 * One task's counts of what it did, as Flink metrics. Their number does not grow with the fleet, and each exists from
 * the start, since Prometheus sees no increase in a series that begins above zero. A frame costs a few additions and a
 * look at the clock, which has no part in any result.
 */
final class PipelineMetrics {
    private static final List<String> CHANNELS = List.of("voltage", "current", "efd", "tm", "clock");
    private static final long[] LATENCY_BOUNDS_MS = {25, 50, 100, 250, 500, 1000, 2500, 10_000, 60_000};

    private final InstantSource clock;
    private final Counter frames;
    private final Counter filterStarts;
    private final Map<EstimateStatus, Counter> estimatesByStatus = new EnumMap<>(EstimateStatus.class);
    private final Map<String, Counter> rejectionsByReason = new HashMap<>();
    private final Map<String, Counter> repairsByChannel = new HashMap<>();

    /** Cumulative buckets, as Prometheus has them. Flink's own histograms cannot be added up over tasks. */
    private final Counter[] latencyWithin = new Counter[LATENCY_BOUNDS_MS.length + 1];

    PipelineMetrics(MetricGroup operator, InstantSource clock) {
        this.clock = clock;
        MetricGroup root = operator.addGroup("rotorstream");
        frames = root.counter("frames_total");
        filterStarts = root.counter("filter_starts_total");
        for (EstimateStatus status : EstimateStatus.values()) {
            estimatesByStatus.put(status, total(root, "estimates", "status", status.name()));
        }
        for (RejectionReason reason : RejectionReason.values()) {
            String label = reason.name().toLowerCase(Locale.ROOT);
            rejectionsByReason.put(label, total(root, "rejected", "reason", label));
        }
        CHANNELS.forEach(channel -> repairsByChannel.put(channel, total(root, "repairs", "channel", channel)));
        for (int i = 0; i < latencyWithin.length; i++) {
            // Without its usual plus sign, which Flink's reporter would replace.
            String bound = i < LATENCY_BOUNDS_MS.length ? Long.toString(LATENCY_BOUNDS_MS[i]) : "Inf";
            latencyWithin[i] = total(root, "latency_ms", "le", bound);
        }
    }

    void countFrame() {
        frames.inc();
    }

    void countFilterStart() {
        filterStarts.inc();
    }

    void count(Estimate estimate) {
        increment(estimatesByStatus, estimate.getStatus());
        List<String> corrected = estimate.getCorrected();
        for (int i = 0; i < corrected.size(); i++) {
            increment(repairsByChannel, corrected.get(i));
        }
        if (!estimate.getHistorical()) {
            countLatency(clock.millis() - estimate.getTimeUs() / 1000);
        }
    }

    void count(Rejection rejection) {
        increment(rejectionsByReason, rejection.getReason());
    }

    private void countLatency(long milliseconds) {
        latencyWithin[LATENCY_BOUNDS_MS.length].inc();
        for (int i = LATENCY_BOUNDS_MS.length - 1; i >= 0 && milliseconds <= LATENCY_BOUNDS_MS[i]; i--) {
            latencyWithin[i].inc();
        }
    }

    private static <L> void increment(Map<L, Counter> counters, L label) {
        Counter counter = counters.get(label);
        if (counter != null) {
            counter.inc();
        }
    }

    /** Flink puts a label's name into the metric's, so this is NAME_LABEL_total. */
    private static Counter total(MetricGroup root, String name, String label, String value) {
        return root.addGroup(name).addGroup(label, value).counter("total");
    }
}
