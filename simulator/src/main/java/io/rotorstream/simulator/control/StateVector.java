package io.rotorstream.simulator.control;

import java.util.Arrays;

/** One unit's states and their rates of change, advanced by the classical fourth-order Runge-Kutta method. */
public final class StateVector {
    public static final int STAGES = 4;

    private static final double[] REACH = {0.5, 0.5, 1};
    private static final double[] WEIGHT = {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0};

    double[] values;
    double[] rates;
    private double[] start;
    private double[] meanRates;

    /** Begins with the machine's states; blocks add theirs behind. */
    public StateVector(double[] machine) {
        values = machine.clone();
        rates = new double[values.length];
        start = new double[values.length];
        meanRates = new double[values.length];
    }

    /** The live array. */
    public double[] values() {
        return values;
    }

    /** The live array, to be filled before each {@link #advance}. */
    public double[] rates() {
        return rates;
    }

    int add(double initial) {
        int index = values.length;
        values = Arrays.copyOf(values, index + 1);
        values[index] = initial;
        rates = new double[values.length];
        start = new double[values.length];
        meanRates = new double[values.length];
        return index;
    }

    /** How far into the step the values stand after this stage. */
    public static double reach(int stage) {
        return stage < REACH.length ? REACH[stage] : 1;
    }

    /** Moves the values to where the next stage's rates are due, and after the last stage to the step's end. */
    public void advance(int stage, double step) {
        double weight = WEIGHT[stage];
        double span = reach(stage) * step;
        for (int i = 0; i < values.length; i++) {
            if (stage == 0) {
                start[i] = values[i];
                meanRates[i] = 0;
            }
            meanRates[i] += weight * rates[i];
            values[i] = start[i] + span * (stage < STAGES - 1 ? rates[i] : meanRates[i]);
        }
    }
}
