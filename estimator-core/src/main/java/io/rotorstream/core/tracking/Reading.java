package io.rotorstream.core.tracking;

import java.util.Map;

/**
 * One frame of one generator, per unit on the machine's base, with NaN for what is missing. It is mutable so that one
 * instance can carry a whole stream.
 */
public final class Reading {
    private long timeMicros;
    private double voltage = Double.NaN;
    private double voltageAngle = Double.NaN;
    private double current = Double.NaN;
    private double currentAngle = Double.NaN;
    private double frequencyHz = Double.NaN;
    private double efd = Double.NaN;
    private double tm = Double.NaN;
    private Map<String, Double> channels = Map.of();

    public Reading at(long micros) {
        timeMicros = micros;
        return this;
    }

    public Reading voltage(double magnitude, double radians) {
        voltage = magnitude;
        voltageAngle = radians;
        return this;
    }

    /** The current flowing out of the machine. */
    public Reading current(double magnitude, double radians) {
        current = magnitude;
        currentAngle = radians;
        return this;
    }

    public Reading frequencyHz(double value) {
        frequencyHz = value;
        return this;
    }

    public Reading efd(double value) {
        efd = value;
        return this;
    }

    public Reading tm(double value) {
        tm = value;
        return this;
    }

    /** Further measurements, by the names that the generator's model gives them. The map is kept, not copied. */
    public Reading channels(Map<String, Double> values) {
        channels = values;
        return this;
    }

    public double channel(String name) {
        Double value = channels.get(name);
        return value == null ? Double.NaN : value;
    }

    public long timeMicros() {
        return timeMicros;
    }

    public double voltageMagnitude() {
        return voltage;
    }

    public double voltageAngle() {
        return voltageAngle;
    }

    public double currentMagnitude() {
        return current;
    }

    public double currentAngle() {
        return currentAngle;
    }

    double measuredFrequencyHz() {
        return frequencyHz;
    }

    public double measuredEfd() {
        return efd;
    }

    public double measuredTm() {
        return tm;
    }
}
