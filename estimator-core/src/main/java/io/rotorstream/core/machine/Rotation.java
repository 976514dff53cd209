package io.rotorstream.core.machine;

/**
 * The sine and cosine of a rotor's angle, which carry phasors to and from its frame: zd + j zq = j z exp(-j angle).
 *
 * <p>A filter needs some sixty such pairs a frame. Most are of the angle before, and the rest come from one look into a
 * table and two short series. The result depends on the angle alone, so that a restored filter repeats its estimates.
 */
final class Rotation {
    private static final int STEPS = 256;
    private static final double STEP = 2 * Math.PI / STEPS;
    /** The step in two parts, the first so short that its multiples are exact. */
    private static final double STEP_HEAD = (float) STEP;

    private static final double STEP_TAIL = STEP - STEP_HEAD + 2 * StrictMath.sin(Math.PI) / STEPS;
    private static final double LARGEST_ANGLE = 1e4;
    private static final double[] SINES = new double[STEPS];

    static {
        for (int k = 0; k <= STEPS / 4; k++) {
            double sine = StrictMath.sin(k * STEP);
            SINES[k] = sine;
            SINES[STEPS / 2 - k] = sine;
            SINES[STEPS / 2 + k] = -sine;
            SINES[(STEPS - k) % STEPS] = -sine;
        }
    }

    double sin;
    double cos;

    private double lastAngle = Double.NaN;

    Rotation to(double angle) {
        if (angle != lastAngle) {
            lastAngle = angle;
            compute(angle);
        }
        return this;
    }

    private void compute(double angle) {
        if (!(Math.abs(angle) < LARGEST_ANGLE)) {
            sin = Math.sin(angle);
            cos = Math.cos(angle);
            return;
        }
        double steps = Math.rint(angle * (1 / STEP));
        double rest = angle - steps * STEP_HEAD - steps * STEP_TAIL;
        double square = rest * rest;
        double restSin = rest + rest * square * (-1.0 / 6 + square * (1.0 / 120));
        double restCosLessOne = square * (-0.5 + square * (1.0 / 24 - square * (1.0 / 720)));
        int k = (int) steps;
        double nearSin = SINES[k & (STEPS - 1)];
        double nearCos = SINES[(k + STEPS / 4) & (STEPS - 1)];
        sin = nearSin + (nearSin * restCosLessOne + nearCos * restSin);
        cos = nearCos + (nearCos * restCosLessOne - nearSin * restSin);
    }

    /** The d part of the phasor whose real and imaginary parts stand at {@code at} and after it. */
    double d(double[] phasors, int at) {
        return phasors[at] * sin - phasors[at + 1] * cos;
    }

    double q(double[] phasors, int at) {
        return phasors[at] * cos + phasors[at + 1] * sin;
    }

    /** Writes the phasor that has these parts in the rotor's frame. */
    void phasor(double d, double q, double[] phasors, int at) {
        phasors[at] = d * sin + q * cos;
        phasors[at + 1] = q * sin - d * cos;
    }
}
