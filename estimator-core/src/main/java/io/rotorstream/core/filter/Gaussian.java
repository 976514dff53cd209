package io.rotorstream.core.filter;

import org.ejml.data.DMatrixRMaj;

/** A mean and its covariance, to be written over. */
final class Gaussian {
    final double[] mean;
    final DMatrixRMaj covariance;

    Gaussian(int size) {
        mean = new double[size];
        covariance = new DMatrixRMaj(size, size);
    }
}
