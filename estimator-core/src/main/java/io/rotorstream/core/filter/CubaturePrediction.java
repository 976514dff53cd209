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
    private final double[] ahead;
    private final double[] behind;

    CubaturePrediction(Layout layout) {
        points = SigmaPoints.cubature(layout.pointSize());
        mean = new double[layout.pointSize()];
        covariance = new DMatrixRMaj(layout.states(), layout.states());
        images = new DMatrixRMaj(layout.states(), points.count());
        ahead = new double[layout.pointSize()];
        behind = new double[layout.pointSize()];
    }

    /** False where the belief's covariance is not positive definite. */
    boolean predict(DynamicModel model, Belief belief, double[] inputs, double seconds) {
        if (!points.spread(belief.covariance)) {
            return false;
        }
        for (int column = 0; column < ahead.length; column++) {
            points.placePair(column, belief.mean, ahead, behind);
            model.advance(ahead, inputs, seconds);
            model.advance(behind, inputs, seconds);
            for (int i = 0; i < images.numRows; i++) {
                images.unsafe_set(i, 2 * column, ahead[i]);
                images.unsafe_set(i, 2 * column + 1, behind[i]);
            }
        }
        points.centre(images, mean);
        points.covariance(images, covariance);
        ProcessNoise.add(model, belief, inputs, seconds, covariance);
        return true;
    }
}
