package io.rotorstream.core.model;

import org.ejml.data.DMatrixRMaj;

/**
 * A system with uncertain inputs (Huang and Lin, eq. 4).
 *
 * <p>A <i>point</i> is the states followed by the shared inputs of the same instant. <i>Inputs</i> and
 * <i>measurements</i> are ordered as {@link Layout} says. A model may keep scratch space, so it serves one thread.
 */
public interface DynamicModel {
    Layout layout();

    /**
     * Moves the states in {@code point} on by one step. Its shared inputs are those of the step's start and are left
     * alone; the shared inputs among {@code inputs} are those of its end.
     */
    void advance(double[] point, double[] inputs, double seconds);

    /** Writes what the output sensors would read. Only the states of {@code point} are used. */
    void outputs(double[] point, double[] inputs, double[] outputs);

    /** Adds to the predicted states' covariance any error of this particular step, beyond each state's drift. */
    default void addStepError(double[] point, double[] inputs, double seconds, DMatrixRMaj covariance) {}

    /** Moves measurements on to where they would be if nothing happened. Most stay put, but a phasor turns. */
    default void extrapolate(double[] point, double seconds, double[] measurements) {}
}
