package io.rotorstream.jobs;

import java.io.Serializable;

/** Frames' own times in microseconds, both ends included. */
public record TimeRange(long fromUs, long toUs) implements Serializable {
    public static final TimeRange ALL = new TimeRange(Long.MIN_VALUE, Long.MAX_VALUE);

    boolean contains(long timeUs) {
        return fromUs <= timeUs && timeUs <= toUs;
    }
}
