package io.rotorstream.core.alarm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;

/**
 * An alarm being raised or cleared.
 *
 * @param channel the measurement concerned, or empty
 * @param timeUs the data's time at which this could first be known
 */
public record AlarmEvent(AlarmKind kind, String channel, boolean raised, long timeUs, String message) {
    /** The same whenever the same data give this event, so that a consumer can drop repeats. */
    public String id(String generator, boolean historical) {
        String identity = String.join(
                "/",
                kind.label(),
                channel,
                raised ? "raised" : "cleared",
                Long.toString(timeUs),
                historical ? "historical" : "live",
                generator);
        return UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString();
    }
}
