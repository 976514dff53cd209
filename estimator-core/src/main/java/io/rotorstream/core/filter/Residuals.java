package io.rotorstream.core.filter;

/** What a correction left unexplained, as {@link NoiseAdaptation} needs it. */
interface Residuals {
    /** A measurement's residual over its variance, up to its sign. */
    double pull(int measurement);

    /** The variance of {@link #pull}; its reciprocal is the variance of the measurement's estimated gross error. */
    double information(int measurement);

    /** A state's squared residual, less the value that its expectation has if the prediction's covariance is right. */
    double excessResidual(int state);
}
