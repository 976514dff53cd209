package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;
import org.ejml.data.DMatrixRMaj;

/** A way to carry a Gaussian through a nonlinear mapping. It is all that sets the EKF, UKF and CKF apart. */
interface Transform {
    /** Makes the transform of a mapping from one size of vector to another. */
    interface Rule {
        Transform of(Mapping mapping, int from, int to);
    }

    /** False where the arithmetic breaks down. The other methods describe the last call. */
    boolean carry(DynamicModel model, double[] mean, DMatrixRMaj covariance, Gaussian image);

    /** Writes the covariance of the argument with the image. */
    void crossCovariance(DMatrixRMaj cross);

    /** Writes how the image changes when the argument moves by {@code direction}. */
    void slope(double[] direction, double[] change);
}
