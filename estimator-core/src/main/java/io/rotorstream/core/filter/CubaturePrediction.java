package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;
import org.ejml.data.DMatrixRMaj;

/** The states' mean and covariance after one step, for given inputs (eqs. 5 to 9). */
final class CubaturePrediction {
    /** A point, of which the states are predicted. */
    final double[] mean;

    final DMatrixRMaj covariance;

    private final SigmaPoints points;
    private final DMatrixRMaj images;
    private final double[] point;

    CubaturePrediction(Layout layout) {
        points = SigmaPoints.cubature(layout.pointSize());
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
        points.centre(images, mean);
        points.covariance(images, covariance);
        ProcessNoise.add(model, belief, inputs, seconds, covariance);
        return true;
    }
}
