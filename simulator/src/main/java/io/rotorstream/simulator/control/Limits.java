package io.rotorstream.simulator.control;

/** The range within which a controller holds a signal. */
public record Limits(double least, double most) {
    public static final Limits NONE = new Limits(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    static double clamp(double value, double least, double most) {
        return value > most ? most : value < least ? least : value;
    }

    double clamp(double value) {
        return clamp(value, least, most);
    }
}
