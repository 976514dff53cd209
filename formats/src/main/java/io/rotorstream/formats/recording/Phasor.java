package io.rotorstream.formats.recording;

/**
 * An RMS phasor. NaN in either part marks it missing.
 *
 * @param angle in radians
 */
public record Phasor(double magnitude, double angle) {
    public static final Phasor MISSING = new Phasor(Double.NaN, Double.NaN);

    private static final double THIRD_TURN = 2 * Math.PI / 3;

    public static Phasor rectangular(double real, double imaginary) {
        return new Phasor(Math.hypot(real, imaginary), Math.atan2(imaginary, real));
    }

    /** (A + a B + a^2 C) / 3, where a is a third of a turn. */
    public static Phasor positiveSequence(Phasor a, Phasor b, Phasor c) {
        return a.plus(b.turned(THIRD_TURN)).plus(c.turned(-THIRD_TURN)).scaled(1.0 / 3);
    }

    public double real() {
        return magnitude * Math.cos(angle);
    }

    public double imaginary() {
        return magnitude * Math.sin(angle);
    }

    public Phasor scaled(double factor) {
        return new Phasor(magnitude * factor, angle);
    }

    public Phasor turned(double radians) {
        return new Phasor(magnitude, Math.IEEEremainder(angle + radians, 2 * Math.PI));
    }

    Phasor plus(Phasor other) {
        return rectangular(real() + other.real(), imaginary() + other.imaginary());
    }

    Phasor times(Phasor other) {
        return scaled(other.magnitude).turned(other.angle);
    }
}
