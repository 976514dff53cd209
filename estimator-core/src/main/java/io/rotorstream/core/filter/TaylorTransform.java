package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Carries a Gaussian by the mapping's Jacobian at its mean. */
final class TaylorTransform implements Transform {
    private final Mapping mapping;
    private final DMatrixRMaj jacobian;
    /** P J'. */
    private final DMatrixRMaj product;

    private final double[] point;
    private final double[] nudged;

    TaylorTransform(Mapping mapping, int from, int to) {
        this.mapping = mapping;
        jacobian = new DMatrixRMaj(to, from);
        product = new DMatrixRMaj(from, to);
        point = new double[from];
        nudged = new double[to];
    }

    @Override
    public boolean carry(DynamicModel model, double[] mean, DMatrixRMaj covariance, Gaussian image) {
        System.arraycopy(mean, 0, point, 0, point.length);
        mapping.apply(model, point, image.mean);
        for (int j = 0; j < point.length; j++) {
            double step = Linearization.nudge(point, j);
            mapping.apply(model, point, nudged);
            point[j] = mean[j];
            Linearization.writeSlopes(nudged, image.mean, step, jacobian, j);
        }
        CommonOps_DDRM.multTransB(covariance, jacobian, product);
        CommonOps_DDRM.mult(jacobian, product, image.covariance);
        CommonOps_DDRM.symmLowerToFull(image.covariance);
        return true;
    }

    @Override
    public void crossCovariance(DMatrixRMaj cross) {
        cross.setTo(product);
    }

    @Override
    public void slope(double[] direction, double[] change) {
        for (int i = 0; i < jacobian.numRows; i++) {
            change[i] = 0;
            for (int j = 0; j < jacobian.numCols; j++) {
                change[i] += jacobian.unsafe_get(i, j) * direction[j];
            }
        }
    }
}
