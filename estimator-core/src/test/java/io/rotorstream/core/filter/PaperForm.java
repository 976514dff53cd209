package io.rotorstream.core.filter;

import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;

/**
 * One step of Huang and Lin's filter on the {@link Cart}, with every matrix written out as the paper has it. The
 * unknowns are [u^f, x, u^a, u^h], and the measurements [u^f, 0, u^a, u^h, y].
 */
final class PaperForm {
    SimpleMatrix unknowns;
    SimpleMatrix posterior;
    SimpleMatrix residual;
    SimpleMatrix residualCovariance;
    SimpleMatrix weights;
    SimpleMatrix jacobian;

    private final Cart cart = new Cart();
    private final Belief before;

    PaperForm(Belief before, double[] z) {
        this.before = before;
        SimpleMatrix measured = new SimpleMatrix(new double[] {z[0], 0, 0, z[1], z[2], z[3], z[4]});
        SimpleMatrix predicted = mean(images(z[0]));
        unknowns = new SimpleMatrix(new double[] {z[0], predicted.get(0), predicted.get(1), z[1], z[2]});
        SimpleMatrix gain = null;
        for (int iteration = 0; iteration < 20; iteration++) {
            weights = augmentedCovariance(unknowns.get(0)); // eq. 13
            jacobian = jacobian(this::augmentedOutputs, unknowns); // eq. 14
            gain = jacobian.transpose().mult(weights.invert()).mult(jacobian); // eq. 15
            residual = measured.minus(augmentedOutputs(unknowns));
            unknowns = unknowns.plus(gain.invert()
                    .mult(jacobian.transpose())
                    .mult(weights.invert())
                    .mult(residual));
        }
        posterior = gain.invert(); // eq. 18
        residualCovariance = weights.minus(jacobian.mult(posterior).mult(jacobian.transpose())); // eq. 19
    }

    /** The row of a measurement among the augmented ones. */
    static int row(int measurement) {
        return measurement == 0 ? 0 : measurement + 2;
    }

    /** Eq. 20. */
    double normalizedResidual(int measurement) {
        int row = row(measurement);
        return Math.abs(residual.get(row)) / Math.sqrt(residualCovariance.get(row, row));
    }

    /** Eqs. 23 and 24, for a window of this one frame. */
    double matchedVariance(int measurement) {
        int row = row(measurement);
        return residual.mult(residual.transpose())
                .plus(jacobian.mult(posterior).mult(jacobian.transpose()))
                .get(row, row);
    }

    /** Eqs. 6 and 7. */
    private SimpleMatrix images(double force) {
        SimpleMatrix root = new SimpleMatrix(3, 3);
        for (int i = 0; i < 3; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = before.covariance(i, j) - root.getRow(i).dot(root.getRow(j));
                root.set(i, j, i == j ? Math.sqrt(rest) : rest / root.get(j, j));
            }
        }
        SimpleMatrix images = new SimpleMatrix(2, 6);
        for (int p = 0; p < 6; p++) {
            double[] point = new double[3];
            for (int i = 0; i < 3; i++) {
                point[i] = before.mean(i) + (p < 3 ? 1 : -1) * Math.sqrt(3) * root.get(i, p % 3);
            }
            cart.advance(point, new double[] {force, Double.NaN, Double.NaN}, Cart.SECONDS);
            images.setColumn(p, 0, point[0], point[1]);
        }
        return images;
    }

    /** Eq. 8, over all the points. */
    private static SimpleMatrix mean(SimpleMatrix images) {
        return images.mult(SimpleMatrix.ones(6, 1)).divide(6);
    }

    private SimpleMatrix augmentedCovariance(double force) {
        SimpleMatrix images = images(force);
        SimpleMatrix mean = mean(images);
        SimpleMatrix q = SimpleMatrix.diag(Math.pow(before.drift(0), 2), Math.pow(before.drift(1), 2));
        SimpleMatrix prior = images.mult(images.transpose()) // eq. 9
                .divide(6)
                .minus(mean.mult(mean.transpose()))
                .plus(q.scale(Cart.SECONDS));
        SimpleMatrix all = new SimpleMatrix(7, 7);
        all.insertIntoThis(1, 1, prior);
        for (int m = 0; m < 5; m++) {
            all.set(row(m), row(m), Math.pow(before.noise(m), 2));
        }
        return all;
    }

    /** Eq. 12. */
    private SimpleMatrix augmentedOutputs(SimpleMatrix v) {
        SimpleMatrix predicted = mean(images(v.get(0)));
        double[] y = new double[2];
        cart.outputs(new double[] {v.get(1), v.get(2)}, new double[] {v.get(0), v.get(3), v.get(4)}, y);
        return new SimpleMatrix(new double[] {
            v.get(0), v.get(1) - predicted.get(0), v.get(2) - predicted.get(1), v.get(3), v.get(4), y[0], y[1]
        });
    }

    private static SimpleMatrix jacobian(UnaryOperator<SimpleMatrix> function, SimpleMatrix at) {
        SimpleMatrix jacobian = new SimpleMatrix(7, 5);
        for (int j = 0; j < 5; j++) {
            SimpleMatrix step = SimpleMatrix.identity(5).getColumn(j).scale(1e-5);
            jacobian.setColumn(
                    j,
                    function.apply(at.plus(step))
                            .minus(function.apply(at.minus(step)))
                            .divide(2e-5));
        }
        return jacobian;
    }
}
