package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;

/** The EKF, UKF and CKF, iterated or adaptive at will. They take the inputs as exact, so can blame only outputs. */
final class TextbookFilter extends MomentFilter implements Residuals {
    enum Refinement {
        NONE,
        /** Linearizes the outputs again about the corrected states, until those stand still. */
        ITERATED,
        /** Learns the outputs' noise and the states' drift from the residuals. */
        ADAPTIVE
    }

    private static final int MOST_ITERATIONS = 20;
    /** In standard deviations of the prediction. */
    private static final double TOLERANCE = 1e-4;

    private final Refinement refinement;
    private final double threshold;
    private final double[] corrected;
    private final double[] way;
    private final double[] change;

    TextbookFilter(Layout layout, Transform.Rule rule, Refinement refinement, double threshold) {
        super(layout, Equations.Inputs.EXACT, rule);
        this.refinement = refinement;
        this.threshold = threshold;
        corrected = new double[layout.states()];
        way = new double[layout.states()];
        change = new double[layout.outputs()];
    }

    @Override
    boolean correct(DynamicModel model, Belief belief) {
        do {
            if (!iterate(model, belief)) {
                return false;
            }
        } while (leaveOutWorst());
        System.arraycopy(corrected, 0, estimate.mean, 0, corrected.length);
        update.shrink(estimate.covariance);
        update.report(report, 0);
        if (refinement == Refinement.ADAPTIVE && frame.seconds > 0 && report.repaired == 0) {
            NoiseAdaptation.learn(layout, belief, this, frame);
        }
        return true;
    }

    /** Gauss-Newton, whose first step is the Kalman update. */
    private boolean iterate(DynamicModel model, Belief belief) {
        System.arraycopy(estimate.mean, 0, corrected, 0, corrected.length);
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            if (!sense(model, corrected)) {
                return false;
            }
            if (iteration > 0) {
                sensing.slope(way, change);
                for (int k = 0; k < change.length; k++) {
                    outputs.mean[k] -= change[k];
                }
            }
            if (!solve(update, outputs, belief)) {
                return false;
            }
            boolean moved = false;
            for (int i = 0; i < corrected.length; i++) {
                way[i] = update.pull(update.crossCovariance, i);
                double step = estimate.mean[i] + way[i] - corrected[i];
                moved |= step * step > TOLERANCE * TOLERANCE * estimate.covariance.unsafe_get(i, i);
                corrected[i] = estimate.mean[i] + way[i];
            }
            if (refinement != Refinement.ITERATED || !moved) {
                break;
            }
        }
        return true;
    }

    /** The largest-normalized-residual test. False where no output fails it. */
    private boolean leaveOutWorst() {
        int worst = -1;
        double largest = threshold * threshold;
        for (int k = 0; k < layout.outputs(); k++) {
            int m = layout.inputs() + k;
            if (!update.absent[k] && pull(m) * pull(m) / information(m) > largest) {
                largest = pull(m) * pull(m) / information(m);
                worst = k;
            }
        }
        if (worst >= 0) {
            report.repaired |= 1 << equations.sensorOf(worst);
        }
        return worst >= 0;
    }

    @Override
    public double pull(int measurement) {
        int k = measurement - layout.inputs();
        return k < 0 ? 0 : update.weightedInnovation[k];
    }

    @Override
    public double information(int measurement) {
        int k = measurement - layout.inputs();
        return k < 0 ? 0 : update.precision.unsafe_get(k, k);
    }

    @Override
    public double excessResidual(int state) {
        return way[state] * way[state] - update.information(update.crossCovariance, state);
    }
}
