package io.rotorstream.cli.gateway;

import io.rotorstream.cli.gateway.Outbox.Counts;
import java.time.Duration;
import java.util.Locale;

/** Tells, from the outbox's counts, when Kafka goes away, when it is back, and what has been lost. */
final class DeliveryReport {
    private static final Duration STALL = Duration.ofSeconds(3);
    private static final String AWAY = "away";
    private static final String DROPPING = "dropping";

    private final Journal journal;
    private final int capacity;
    private Counts before = new Counts(0, 0, 0, 0, 0, "");
    private long lastProgress = System.nanoTime();
    private volatile boolean away;

    DeliveryReport(Journal journal, int capacity) {
        this.journal = journal;
        this.capacity = capacity;
    }

    void review(Counts now) {
        if (now.held() == 0 || now.delivered() > before.delivered()) {
            lastProgress = System.nanoTime();
            if (away) {
                away = false;
                journal.mended(AWAY, say("taking frames again; %,d dropped so far", now.dropped()));
            }
        } else if (System.nanoTime() - lastProgress > STALL.toNanos()) {
            away = true;
            journal.warn(AWAY, say("not taking frames; holding %,d of at most %,d", now.held(), capacity));
        }
        if (now.dropped() > before.dropped()) {
            journal.warn(
                    DROPPING, say("the buffer is full, so the oldest frames are dropped: %,d so far", now.dropped()));
        }
        if (now.refused() > before.refused()) {
            journal.warn("refusing", say("%,d frames refused so far: %s", now.refused(), now.refusal()));
        }
        before = now;
    }

    boolean isKafkaAway() {
        return away;
    }

    @SuppressWarnings("AnnotateFormatMethod")
    static String say(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
