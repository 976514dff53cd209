package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;

/** A filter that carries a mean and a covariance through the model by some {@link Transform}. */
abstract class MomentFilter extends PredictorCorrector {
    final Transform transition;
    final Transform sensing;
    final Gaussian outputs;
    final KalmanUpdate update;

    MomentFilter(Layout layout, Equations.Inputs inputs, Transform.Rule rule) {
        super(layout, inputs);
        transition = rule.of(equations::advance, equations.before, equations.after);
        sensing = rule.of(equations::outputs, equations.after, layout.outputs());
        outputs = new Gaussian(layout.outputs());
        update = new KalmanUpdate(equations.after, layout.outputs());
    }

    @Override
    boolean predict(DynamicModel model, Belief belief) {
        if (!transition.carry(model, prior.mean, prior.covariance, estimate)) {
            return false;
        }
        equations.addProcessNoise(model, belief, estimate.covariance);
        return true;
    }

    /** Predicts the outputs from the estimate's covariance about the given mean. */
    final boolean sense(DynamicModel model, double[] mean) {
        if (!sensing.carry(model, mean, estimate.covariance, outputs)) {
            return false;
        }
        sensing.crossCovariance(update.crossCovariance);
        return true;
    }
}
