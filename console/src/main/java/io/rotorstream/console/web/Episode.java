package io.rotorstream.console.web;

import io.rotorstream.schemas.Alarm;
import org.jspecify.annotations.Nullable;

/**
 * An alarm from its raising to its end.
 *
 * @param sentMs Kafka's timestamp of the raising
 */
record Episode(Alarm raised, long sentMs, @Nullable End end) {
    /** @param superseded raised anew without having cleared, as by a job that has lost its state */
    record End(Stamp stamp, String message, boolean superseded) {}

    String id() {
        return raised.getId();
    }

    Condition condition() {
        return Condition.of(raised);
    }

    Stamp stamp() {
        return new Stamp(raised.getTimeUs(), sentMs);
    }

    boolean isActive() {
        return end == null && !raised.getHistorical();
    }
}
