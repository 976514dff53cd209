package io.rotorstream.formats.fleet;

import java.io.Serializable;

/**
 * The step-up transformer between a generator and a PMU on its high side.
 *
 * @param kvHigh the high winding's voltage at the tap in use, line to line
 * @param r with {@code x}, the series impedance in per unit of the transformer's own {@code mva} and voltages
 * @param shiftDeg how far the high side leads the low: 30 for YNd1
 */
public record Transformer(double mva, double kvHigh, double kvLow, double r, double x, double shiftDeg)
        implements Serializable {}
