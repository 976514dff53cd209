package io.rotorstream.calibration;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/** The prediction errors of all the stretches, under noise levels and a list of outliers that it learns from them. */
final class Likelihood {
    /** A frame whose squared error is beyond this is an outlier. Noise alone gets there once in 3,000 frames. */
    private static final double GATE = 16;

    private static final double FIRST_TRUST_RADIUS = 1;
    private static final double LAST_TRUST_RADIUS = 0.15;

    final List<Stretch> stretches;
    final int frames;
    private final int substeps;
    /** By frame: what its sensor variance is multiplied by. It is fixed during a fit, to keep the errors smooth. */
    private final double[] distrust;

    /** What the current's noise variance is multiplied by. */
    private final double currentNoiseFactor;

    private Noise noise = Noise.FIRST_GUESS;

    /** The model only sets the integration step. */
    Likelihood(List<Stretch> stretches, Candidate model) {
        this.stretches = stretches;
        frames = stretches.stream().mapToInt(Stretch::length).sum();
        double period = stretches.stream()
                .mapToDouble(data -> Series.period(data.samples))
                .max()
                .orElseThrow();
        substeps = model.substeps(period, 0.7);
        distrust = new double[frames];
        Arrays.fill(distrust, 1);
        currentNoiseFactor = 1;
    }

    /** Another's errors, had the current's noise been judged otherwise. */
    Likelihood(Likelihood other, double currentNoiseFactor) {
        stretches = other.stretches;
        frames = other.frames;
        substeps = other.substeps;
        distrust = other.distrust.clone();
        noise = other.noise;
        this.currentNoiseFactor = currentNoiseFactor;
    }

    /** What the sensor variance of a frame, counted over all the stretches, is multiplied by. */
    double distrust(int frame) {
        return distrust[frame];
    }

    InnovationFilter filter(Candidate model, Stretch data) {
        return new InnovationFilter(model, data, noise, currentNoiseFactor, substeps);
    }

    /** Writes two whitened errors for each frame. */
    void errors(Candidate model, double[] errors) {
        int frame = 0;
        for (Stretch data : stretches) {
            InnovationFilter filter = filter(model, data);
            for (int k = 0; k < data.length(); k++, frame++) {
                filter.predict(k);
                filter.correct(distrust[frame] * filter.sensorVariance(k));
                System.arraycopy(filter.errors, 0, errors, 2 * frame, 2);
            }
        }
    }

    /** Finds the most likely noise levels for this model, and the outliers under them. */
    void learn(Candidate model) {
        double[] least = Noise.LEAST.logarithms();
        double[] most = Noise.MOST.logarithms();
        double[] start = noise.logarithms();
        Arrays.setAll(start, i -> Math.max(least[i], Math.min(most[i], start[i])));
        noise = Noise.ofLogarithms(new BOBYQAOptimizer(2 * start.length + 1, FIRST_TRUST_RADIUS, LAST_TRUST_RADIUS)
                .optimize(
                        new MaxEval(1000),
                        new ObjectiveFunction(x -> deviance(model, Noise.ofLogarithms(x))),
                        GoalType.MINIMIZE,
                        new InitialGuess(start),
                        new SimpleBounds(least, most))
                .getPoint());
        deviance(model, noise);
    }

    /** Minus twice the log-likelihood, with tails that are heavy beyond the gate. It marks the outliers as it goes. */
    private double deviance(Candidate model, Noise levels) {
        double sum = 0;
        int frame = 0;
        for (Stretch data : stretches) {
            InnovationFilter filter = new InnovationFilter(model, data, levels, currentNoiseFactor, substeps);
            for (int k = 0; k < data.length(); k++, frame++) {
                filter.predict(k);
                distrust[frame] = Math.max(1, filter.surprise(k) / GATE);
                filter.correct(distrust[frame] * filter.sensorVariance(k));
                sum += filter.logDeterminant
                        + filter.errors[0] * filter.errors[0]
                        + filter.errors[1] * filter.errors[1];
            }
        }
        return Double.isFinite(sum) ? sum : Float.MAX_VALUE;
    }
}
