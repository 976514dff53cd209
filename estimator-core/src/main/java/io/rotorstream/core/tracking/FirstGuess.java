package io.rotorstream.core.tracking;

import static io.rotorstream.core.machine.CurrentDrivenMachine.CURRENT_SENSOR;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_CURRENT;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_VOLTAGE;
import static io.rotorstream.core.machine.SynchronousMachine.ANGLE;
import static io.rotorstream.core.machine.SynchronousMachine.EFD;
import static io.rotorstream.core.machine.SynchronousMachine.EQP;
import static io.rotorstream.core.machine.SynchronousMachine.SLIP;

import io.rotorstream.core.filter.Belief;
import io.rotorstream.core.machine.MachineEquations;
import io.rotorstream.core.model.Layout;
import java.util.Arrays;

/** What one pair of phasors says of a machine: their steady state, give or take what the machine may be doing. */
final class FirstGuess {
    /** How far the machine may be from rest. */
    enum Motion {
        CALM(1, 0),
        SWINGING(1, 0.05),
        UNSEEN(3, 0.25);

        private final double widening;
        /** The deviation of the rotor's angle that the fluxes make up for, so that the phasors do not show it. */
        private final double hiddenAngle;

        Motion(double widening, double hiddenAngle) {
            this.widening = widening;
            this.hiddenAngle = hiddenAngle;
        }
    }

    /** In the order of the states. */
    private static final double[] DEVIATIONS = {0.1, 0.005, 1, 0.2, 0.03, 0.03, 0.03, 0.03};

    private final MachineEquations machine;
    private final Layout layout;
    private final Workspace work;

    FirstGuess(MachineEquations machine, Layout layout, Workspace work) {
        this.machine = machine;
        this.layout = layout;
        this.work = work;
    }

    /** Sets a belief from the phasors and slip in memory. */
    void assume(Motion motion, TrackerMemory memory, Belief belief) {
        double vRe = memory.phasors[MEASURED_VOLTAGE];
        double vIm = memory.phasors[MEASURED_VOLTAGE + 1];
        double iRe = memory.phasors[MEASURED_CURRENT];
        double iIm = memory.phasors[MEASURED_CURRENT + 1];
        int states = layout.states();
        double[] rest = work.point;
        machine.steadyState(vRe, vIm, iRe, iIm, rest);
        rest[SLIP] = memory.slip;
        belief.reset(layout);
        for (int i = 0; i < states; i++) {
            belief.set(i, rest[i], motion.widening * DEVIATIONS[i == EFD && !machine.hasField() ? EQP : i]);
        }
        belief.set(states, iRe, memory.belief.noise(CURRENT_SENSOR));
        belief.set(states + 1, iIm, memory.belief.noise(CURRENT_SENSOR));

        double[] turned = work.direction;
        Arrays.fill(turned, 0);
        System.arraycopy(rest, 0, turned, 0, states);
        turned[ANGLE] += motion.hiddenAngle;
        machine.settleFluxes(vRe, vIm, iRe, iIm, turned);
        for (int i = 0; i < states; i++) {
            turned[i] -= rest[i];
        }
        belief.widen(turned);
    }
}
