package io.rotorstream.cli.gateway;

import io.rotorstream.cli.gateway.Outbox.Counts;
import io.rotorstream.formats.metrics.Metric;
import io.rotorstream.formats.metrics.Vitals;
import java.util.List;
import java.util.Optional;

/** The gateway's counts. A silent device shows in them but is not ill health, since no restart would mend it. */
record GatewayVitals(Outbox outbox, Links links, DeliveryReport report, int capacity) implements Vitals {
    private static final String LOST = "Frames that were received and will never be published.";

    @Override
    public List<Metric> metrics() {
        Counts counts = outbox.counts();
        return List.of(
                metric("received_frames_total", "Frames decoded from the streams.", counts.received()),
                metric("published_frames_total", "Frames that Kafka has acknowledged.", counts.delivered()),
                metric("lost_frames_total", LOST, counts.dropped()).with("reason", "buffer_full"),
                metric("lost_frames_total", LOST, counts.refused()).with("reason", "refused"),
                metric("held_frames", "Frames that wait for Kafka.", counts.held()),
                metric("buffer_frames", "The most frames that can wait.", capacity),
                metric("unreadable_messages_total", "Messages that gave no frames.", links.unreadable()),
                metric("links", "Connections and listening ports that the fleet names.", links.size()),
                metric("streaming_links", "Those of them on which data arrive.", links.streaming()),
                metric("kafka_up", "0 while Kafka takes no frames.", trouble().isEmpty() ? 1 : 0));
    }

    @Override
    public Optional<String> trouble() {
        return report.isKafkaAway() ? Optional.of("Kafka is not taking frames.") : Optional.empty();
    }

    private static Metric metric(String name, String help, long value) {
        return Metric.of("rotorstream_gateway_" + name, help, (double) value);
    }
}
