package io.rotorstream.calibration;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** One disturbance as measured, and as the given and the corrected model play it back. */
public record Comparison(Disturbance disturbance, List<Point> points) {
    public Comparison {
        points = List.copyOf(points);
    }

    /** Active and reactive power, per unit. */
    public record Power(double p, double q) {}

    /**
     * One sound frame.
     *
     * @param seconds from the onset
     * @param afresh whether the play-back starts here, as it does after a gap
     */
    public record Point(double seconds, boolean afresh, double voltage, Power measured, Power given, Power corrected) {}

    /** The root mean square of the given model's error. */
    public Power errorBefore() {
        return new Power(rms(at -> at.given.p - at.measured.p), rms(at -> at.given.q - at.measured.q));
    }

    public Power errorAfter() {
        return new Power(rms(at -> at.corrected.p - at.measured.p), rms(at -> at.corrected.q - at.measured.q));
    }

    private double rms(ToDoubleFunction<Point> error) {
        return Math.sqrt(points.stream()
                .mapToDouble(point -> Math.pow(error.applyAsDouble(point), 2))
                .average()
                .orElse(Double.NaN));
    }
}
