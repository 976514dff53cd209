package io.rotorstream.calibration;

import java.util.List;

/**
 * Part of an exciter or governor whose output is not recorded: a lag of unknown gain on the measured voltage or
 * frequency. A regulator answers the very disturbance that tests the machine, so without these its action would pass
 * for a reactance or for inertia. A few lags span the usual designs, and random drift covers the rest.
 */
enum Regulator {
    FAST_EXCITER(true, 0.05, 30),
    EXCITER(true, 0.4, 30),
    SLOW_EXCITER(true, 3, 50),
    SLOW_GOVERNOR(false, 3, 20);

    static final List<Regulator> ALL = List.of(values());

    /** Per unit. By this error an exciter stands at its ceiling. */
    private static final double MOST_VOLTAGE_ERROR = 0.1;

    /** Whether it adds to field voltage; otherwise it adds to torque. */
    final boolean excites;

    final double gainSd;
    private final double lagSeconds;

    Regulator(boolean excites, double lagSeconds, double gainSd) {
        this.excites = excites;
        this.lagSeconds = lagSeconds;
        this.gainSd = gainSd;
    }

    /**
     * Its output over the step that ends at each frame, at a gain of 1 on voltage or on radians a second. It hears only
     * earlier frames, or a fit could use it to cancel their noise.
     */
    double[] answers(List<Sample> samples, double startingTurn) {
        double[] answers = new double[samples.size()];
        for (int k = 2; k < answers.length; k++) {
            Sample heard = samples.get(k - 1);
            double seconds = heard.secondsSince(samples.get(k - 2));
            double error = excites
                    ? Math.max(
                            -MOST_VOLTAGE_ERROR,
                            Math.min(MOST_VOLTAGE_ERROR, samples.get(0).v() - heard.v()))
                    : startingTurn - heard.voltageTurn(samples.get(k - 2)) / seconds;
            answers[k] = answers[k - 1] - Math.expm1(-seconds / lagSeconds) * (error - answers[k - 1]);
        }
        return answers;
    }
}
