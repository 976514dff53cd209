package io.rotorstream.core.model;

/** A model that can guess its state from one frame. */
public interface StartableModel extends DynamicModel {
    /**
     * Writes the point that would rest at these measurements, and how far each of its entries may be from the truth,
     * as a standard deviation. Inputs that are missing and can be guessed are filled in.
     */
    void guess(double[] measurements, double[] point, double[] deviations);
}
