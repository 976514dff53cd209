package io.rotorstream.simulator;

import io.rotorstream.core.tracking.StateEstimate;
import java.util.List;

/** What an estimate of a generator should be. Angles are radians within half a turn of zero; the rest is per unit. */
public record TrueState(
        double rotorAngle,
        double loadAngle,
        double speed,
        double eqp,
        double edp,
        double psi1d,
        double psi2q,
        double efd,
        double tm) {

    /** The states' names in estimates. */
    public static final List<String> NAMES = StateEstimate.MACHINE_STATES;

    /** The state with one of the {@link #NAMES}. */
    public double get(String name) {
        int index = NAMES.indexOf(name);
        if (index < 0) {
            throw new IllegalArgumentException("there is no state " + name + "; the states are " + NAMES);
        }
        return new double[] {rotorAngle, loadAngle, speed, eqp, edp, psi1d, psi2q, efd, tm}[index];
    }
}
