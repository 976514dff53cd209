package io.rotorstream.core.fleet;

import java.io.Serializable;

/** A first guess at each sensor's standard deviation in per unit; for a phasor, that of each rectangular part. */
public record SensorNoise(double voltage, double current, double efd, double tm) implements Serializable {
    public static final SensorNoise DEFAULT = new SensorNoise(0.002, 0.002, 0.05, 0.02);
}
