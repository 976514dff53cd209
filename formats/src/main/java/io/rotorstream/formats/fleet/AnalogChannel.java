package io.rotorstream.formats.fleet;

import java.io.Serializable;

/** A channel in the plant's own units, and the straight line that takes it to per unit. */
public record AnalogChannel(String channel, double scale, double offset) implements Serializable {
    public double perUnit(double value) {
        return scale * value + offset;
    }
}
