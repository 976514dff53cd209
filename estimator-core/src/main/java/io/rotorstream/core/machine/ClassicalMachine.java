package io.rotorstream.core.machine;

import static io.rotorstream.core.machine.ParameterSpec.optional;
import static io.rotorstream.core.machine.ParameterSpec.required;
import static io.rotorstream.core.machine.SynchronousMachine.ANGLE;
import static io.rotorstream.core.machine.SynchronousMachine.EFD;
import static io.rotorstream.core.machine.SynchronousMachine.SLIP;
import static io.rotorstream.core.machine.SynchronousMachine.TM;

import io.rotorstream.core.model.State;
import java.util.List;

/** PSS/E's GENCLS: a voltage E' behind X'd. A real machine's E' moves, so it is carried as a random walk. */
final class ClassicalMachine implements MachineEquations {
    static final List<ParameterSpec> PARAMETERS =
            List.of(required("H", 0.5, 20), optional("D", 10), optional("Ra", 0.05), required("Xdp", 0.1, 0.7));

    private static final int E = EFD;
    private static final List<State> STATES = List.of(
            SynchronousMachine.STATES.get(ANGLE),
            SynchronousMachine.STATES.get(SLIP),
            State.of("eqp", 0.02).adapting(0.005, 0.3).jumping(0.03).withModelError(0.1),
            SynchronousMachine.STATES.get(TM));

    private final double nominalSpeed;
    private final double perInertia;
    private final double damping;
    private final double ra;
    private final double xdp;

    ClassicalMachine(Parameters p, double frequencyHz) {
        nominalSpeed = 2 * Math.PI * frequencyHz;
        perInertia = 1 / (2 * p.get("H"));
        damping = p.getOr("D", 0);
        ra = p.getOr("Ra", 0);
        xdp = p.get("Xdp");
    }

    @Override
    public List<State> states() {
        return STATES;
    }

    @Override
    public int stateCount() {
        return STATES.size();
    }

    @Override
    public boolean hasField() {
        return false;
    }

    @Override
    public double nominalSpeed() {
        return nominalSpeed;
    }

    @Override
    public double perInertia() {
        return perInertia;
    }

    @Override
    public double ra() {
        return ra;
    }

    @Override
    public double xdpp() {
        return xdp;
    }

    @Override
    public double xqpp() {
        return xdp;
    }

    @Override
    public double shortestTimeConstant() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public double edpp(double[] x) {
        return 0;
    }

    @Override
    public double eqpp(double[] x) {
        return x[E];
    }

    @Override
    public void rates(double[] x, double id, double iq, double[] rates) {
        rates[ANGLE] = nominalSpeed * x[SLIP];
        rates[SLIP] = perInertia * (x[TM] - x[E] * iq - damping * x[SLIP]);
        rates[E] = 0;
        rates[TM] = 0;
    }

    @Override
    public void steadyState(double vRe, double vIm, double iRe, double iIm, double[] x) {
        double re = vRe + ra * iRe - xdp * iIm;
        double im = vIm + ra * iIm + xdp * iRe;
        x[ANGLE] = Math.atan2(im, re);
        x[SLIP] = 0;
        x[E] = Math.hypot(re, im);
        x[TM] = re * iRe + im * iIm;
    }

    /** No flux can hide a turn of the rotor, so the angle goes back to that of E'. */
    @Override
    public void settleFluxes(double vRe, double vIm, double iRe, double iIm, double[] x) {
        x[ANGLE] = Math.atan2(vIm + ra * iIm + xdp * iRe, vRe + ra * iRe - xdp * iIm);
    }
}
