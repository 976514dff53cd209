package io.rotorstream.core.fleet;

import io.rotorstream.core.model.Channel;
import java.io.Serializable;
import java.util.Map;

/**
 * A first guess at each sensor's standard deviation in per unit; for a phasor, that of each rectangular part.
 *
 * @param others for the sensors of named channels, by the sensor's name and in its channels' unit
 */
public record SensorNoise(double voltage, double current, double efd, double tm, Map<String, Double> others)
        implements Serializable {
    public static final SensorNoise DEFAULT = new SensorNoise(0.002, 0.002, 0.05, 0.02);

    public SensorNoise {
        others = Map.copyOf(others);
    }

    public SensorNoise(double voltage, double current, double efd, double tm) {
        this(voltage, current, efd, tm, Map.of());
    }

    public double of(Channel channel) {
        return others.getOrDefault(channel.sensor(), channel.noise());
    }
}
