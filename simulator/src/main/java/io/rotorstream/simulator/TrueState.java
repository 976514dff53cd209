package io.rotorstream.simulator;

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
    public static final List<String> NAMES = List.of(
            "rotor_angle_rad",
            "load_angle_rad",
            "speed_pu",
            "eqp_pu",
            "edp_pu",
            "psi1d_pu",
            "psi2q_pu",
            "efd_pu",
            "tm_pu");

    /** The state with one of the {@link #NAMES}. */
    public double get(String name) {
        int index = NAMES.indexOf(name);
        if (index < 0) {
            throw new IllegalArgumentException("there is no state " + name + "; the states are " + NAMES);
        }
        return new double[] {rotorAngle, loadAngle, speed, eqp, edp, psi1d, psi2q, efd, tm}[index];
    }
}
