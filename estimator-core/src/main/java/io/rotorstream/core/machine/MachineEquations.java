package io.rotorstream.core.machine;

import io.rotorstream.core.model.State;
import java.util.List;

/**
 * A synchronous machine of any order: a voltage E'' behind the stator's impedance, and the rates of its states. These
 * begin with angle, slip, field voltage and torque, at {@link SynchronousMachine}'s indexes, and go on with any fluxes.
 * In a model without dampers, E'' and X'' stand for E' and X'.
 */
public interface MachineEquations {
    /** Past the angle and slip, each is reported under its name followed by {@code _pu}. */
    List<State> states();

    int stateCount();

    /** Without a field winding, the internal voltage stands in the field voltage's place among the states. */
    default boolean hasField() {
        return true;
    }

    /** Electrical radians a second. */
    double nominalSpeed();

    /** 1 / 2H: the speed gained in a second from one per unit of spare torque. */
    double perInertia();

    double ra();

    double xdpp();

    double xqpp();

    /** The shortest open-circuit time constant, which limits an explicit integration step. */
    double shortestTimeConstant();

    /** E''d, which is linear in the states. */
    double edpp(double[] x);

    /** E''q, which is linear in the states. */
    double eqpp(double[] x);

    default double vd(double[] x, double id, double iq) {
        return edpp(x) + xqpp() * iq - ra() * id;
    }

    default double vq(double[] x, double id, double iq) {
        return eqpp(x) - xdpp() * id - ra() * iq;
    }

    /** Writes each state's rate of change under the stator current Id + j Iq. */
    void rates(double[] x, double id, double iq, double[] rates);

    /** Writes the state that rests, at nominal speed, at these terminal phasors. */
    void steadyState(double vRe, double vIm, double iRe, double iIm, double[] x);

    /** Writes the fluxes that give these terminal phasors at the angle in x, with the dampers at rest if they can be. */
    void settleFluxes(double vRe, double vIm, double iRe, double iIm, double[] x);
}
