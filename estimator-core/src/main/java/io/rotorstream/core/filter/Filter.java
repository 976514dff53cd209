package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;

/**
 * A recursive estimator. It holds scratch space alone, so one instance serves any number of systems of the same layout,
 * on one thread. All that is known of a system is in its {@link Belief}.
 */
public interface Filter {
    /**
     * Moves a belief on to a frame taken {@code seconds} later, which may be zero.
     *
     * @param measurements in the layout's order, NaN where missing; not changed
     * @return what the step found, valid until the next call
     */
    StepReport step(DynamicModel model, Belief belief, double[] measurements, double seconds);
}
