package io.rotorstream.calibration;

/**
 * How far a record may differ from a model with the right parameters. All but the first are standard deviations, and
 * the drifts are per root second at the height of the disturbance.
 *
 * @param sensorScale the phasors' noise over what their roughness suggests
 * @param shockError the voltage's error just after a switching, per unit of the current's jump
 * @param fluxDrift of the rotor's fluxes from their equations
 * @param accelerationDrift of unmeasured torque, over 2H
 * @param fieldDrift of unmeasured field voltage, over T'd0
 */
record Noise(double sensorScale, double shockError, double fluxDrift, double accelerationDrift, double fieldDrift) {
    /** Loose enough for a model that is far off. */
    static final Noise FIRST_GUESS = new Noise(1, 3e-3, 3e-3, 1e-3, 0.3);

    static final Noise LEAST = new Noise(0.7, 1e-4, 1e-4, 2e-5, 0.02);
    static final Noise MOST = new Noise(30, 0.5, 0.5, 0.3, 10);

    static Noise ofLogarithms(double[] x) {
        return new Noise(Math.exp(x[0]), Math.exp(x[1]), Math.exp(x[2]), Math.exp(x[3]), Math.exp(x[4]));
    }

    double[] logarithms() {
        return new double[] {
            Math.log(sensorScale),
            Math.log(shockError),
            Math.log(fluxDrift),
            Math.log(accelerationDrift),
            Math.log(fieldDrift)
        };
    }
}
