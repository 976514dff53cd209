package io.rotorstream.core.filter;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** The 2n points, mean ± sqrt(n) times each column of the covariance's root, that stand for a Gaussian (eq. 6). */
final class CubaturePoints {
    private final int size;
    private final DMatrixRMaj root;
    private final CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);

    /** For the first {@code size} entries of a point; any others count as exact. */
    CubaturePoints(int size) {
        this.size = size;
        root = new DMatrixRMaj(size, size);
        cholesky.setExpectedMaxSize(size, size);
    }

    int count() {
        return 2 * size;
    }

    /** False where the covariance is not positive definite. */
    boolean spread(DMatrixRMaj covariance) {
        for (int i = 0; i < size; i++) {
            System.arraycopy(covariance.data, i * covariance.numCols, root.data, i * size, size);
        }
        return cholesky.decompose(root);
    }

    void place(int index, double[] mean, double[] point) {
        int column = index / 2;
        double reach = index % 2 == 0 ? Math.sqrt(size) : -Math.sqrt(size);
        System.arraycopy(mean, 0, point, 0, mean.length);
        for (int i = column; i < size; i++) {
            point[i] += reach * root.unsafe_get(i, column);
        }
    }

    /** Writes the mean of each row of {@code images}, whose columns belong to the points, and takes it off the row. */
    static void centre(DMatrixRMaj images, double[] mean) {
        int count = images.numCols;
        for (int i = 0; i < images.numRows; i++) {
            double sum = 0;
            for (int p = i * count; p < (i + 1) * count; p++) {
                sum += images.data[p];
            }
            mean[i] = sum / count;
            for (int p = i * count; p < (i + 1) * count; p++) {
                images.data[p] -= mean[i];
            }
        }
    }

    /** Writes the covariance of centred images. */
    static void covariance(DMatrixRMaj images, DMatrixRMaj covariance) {
        int count = images.numCols;
        for (int i = 0; i < images.numRows; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = 0;
                for (int p = 0; p < count; p++) {
                    sum += images.data[i * count + p] * images.data[j * count + p];
                }
                covariance.unsafe_set(i, j, sum / count);
                covariance.unsafe_set(j, i, sum / count);
            }
        }
    }
}
