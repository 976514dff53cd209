package io.rotorstream.core.phasor;

import java.util.function.DoubleUnaryOperator;

/** A waveform on a 60 Hz grid whose true synchrophasor is known, with whatever is added to it. */
record Signal(DoubleUnaryOperator magnitude, DoubleUnaryOperator angle, DoubleUnaryOperator added) {
    static final double HZ = 60;

    static Signal at(double hz, double angle) {
        return new Signal(t -> 1, t -> angle + 2 * Math.PI * (hz - HZ) * t, t -> 0);
    }

    Signal plus(DoubleUnaryOperator other) {
        return new Signal(magnitude, angle, other);
    }

    double sample(double t) {
        return Math.sqrt(2) * magnitude.applyAsDouble(t) * Math.cos(2 * Math.PI * HZ * t + angle.applyAsDouble(t))
                + added.applyAsDouble(t);
    }

    /** The total vector error of an estimate, in percent. */
    double tve(double t, double estimatedMagnitude, double estimatedAngle) {
        double ratio = estimatedMagnitude / magnitude.applyAsDouble(t);
        double turn = estimatedAngle - angle.applyAsDouble(t);
        return 100 * Math.hypot(ratio * Math.cos(turn) - 1, ratio * Math.sin(turn));
    }
}
