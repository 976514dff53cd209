package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;
import org.ejml.data.DMatrixRMaj;

/** The states' mean and covariance after one step, for given inputs (eqs. 5 to 9). */
final class CubaturePrediction {
    /** A point, of which the states are predicted. */
    final double[] mean;

    final DMatrixRMaj covariance;

    private final CubaturePoints points;
    private final DMatrixRMaj images;
    private final double[] point;

    /** Takes the first {@code uncertain} entries of the belief's point as uncertain. */
    CubaturePrediction(Layout layout, int uncertain) {
        points = new CubaturePoints(uncertain);
        mean = new double[layout.pointSize()];
        covariance = new DMatrixRMaj(layout.states(), layout.states());
        images = new DMatrixRMaj(layout.states(), points.count());
        point = new double[layout.pointSize()];
    }

    /** False where the belief's covariance is not positive definite. */
    boolean predict(DynamicModel model, Belief belief, double[] inputs, double seconds) {
        if (!points.spread(belief.covariance)) {
            return false;
        }
        for (int p = 0; p < points.count(); p++) {
            points.place(p, belief.mean, point);
            model.advance(point, inputs, seconds);
            for (int i = 0; i < images.numRows; i++) {
                images.unsafe_set(i, p, point[i]);
            }
        }
        CubaturePoints.centre(images, mean);
        CubaturePoints.covariance(images, covariance);
        for (int i = 0; i < images.numRows; i++) {
            covariance.add(i, i, belief.driftVariance[i] * seconds);
        }
        model.addStepError(belief.mean, inputs, seconds, covariance);
        return true;
    }
}
