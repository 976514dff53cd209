package io.rotorstream.core.tracking;

import static io.rotorstream.core.machine.CurrentDrivenMachine.CURRENT_SENSOR;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_CURRENT;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_VOLTAGE;
import static io.rotorstream.core.machine.CurrentDrivenMachine.VOLTAGE_SENSOR;
import static io.rotorstream.core.machine.SynchronousMachine.ANGLE;
import static io.rotorstream.core.machine.SynchronousMachine.SLIP;

import io.rotorstream.core.filter.Belief;
import io.rotorstream.core.machine.CurrentDrivenMachine;
import io.rotorstream.core.machine.MachineEquations;
import java.util.Arrays;

/**
 * A PMU that loses time turns its voltage and current by one angle. The flux behind X'' then seems to jump, which no
 * event in the grid can make it do.
 */
final class ClockJump {
    private static final double DEVIATIONS = 6;
    /** The spare torque, per unit, that the rotor may have had since the last frame. */
    private static final double SPARE_TORQUE = 1;
    /** An offset that no second jump undoes within this time is taken as the clock's being set right. */
    private static final double FORGET_SECONDS = 60;

    private final MachineEquations machine;
    private final CurrentDrivenMachine model;
    private final Workspace work;

    ClockJump(MachineEquations machine, CurrentDrivenMachine model, Workspace work) {
        this.model = model;
        this.machine = machine;
        this.work = work;
    }

    /** Turns the belief with the phasors if their clock jumped. {@code expected} is their course, and is used up. */
    boolean follow(TrackerMemory memory, double[] measured, double[] expected, double seconds) {
        Belief belief = memory.belief;
        double x = machine.xdpp();
        double re = measured[MEASURED_VOLTAGE] - x * measured[MEASURED_CURRENT + 1];
        double im = measured[MEASURED_VOLTAGE + 1] + x * measured[MEASURED_CURRENT];
        double expectedRe = expected[MEASURED_VOLTAGE] - x * expected[MEASURED_CURRENT + 1];
        double expectedIm = expected[MEASURED_VOLTAGE + 1] + x * expected[MEASURED_CURRENT];
        double least = DEVIATIONS * (belief.noise(VOLTAGE_SENSOR) + x * belief.noise(CURRENT_SENSOR))
                + machine.nominalSpeed()
                        * seconds
                        * (3 * belief.sd(SLIP) + SPARE_TORQUE * machine.perInertia() * seconds / 2);
        if ((re - expectedRe) * (re - expectedRe) + (im - expectedIm) * (im - expectedIm) < least * least) {
            return false;
        }
        double angle = Phasors.lead(re, im, expectedRe, expectedIm);
        double offset = Phasors.wrap(memory.clockOffset + angle);
        // Noise can turn a small current with a bad voltage. When that voltage comes back, the current has no say.
        boolean undone = memory.clockOffset != 0 && Math.abs(offset) < least;
        if (Math.abs(angle) < least + 2 * fluxMove(belief, expected, seconds) + 3 * belief.agitation(VOLTAGE_SENSOR)
                || !turnedBy(angle, measured, expected, MEASURED_VOLTAGE, belief.agitation(VOLTAGE_SENSOR))
                || !(undone
                        || turnedBy(angle, measured, expected, MEASURED_CURRENT, belief.agitation(CURRENT_SENSOR)))) {
            return false;
        }
        turn(belief, angle, least);
        memory.clockOffset = undone ? 0 : offset;
        memory.lastClockJump = memory.lastFrame;
        return true;
    }

    static void forgetOldOffset(TrackerMemory memory) {
        if (memory.secondsSince(memory.lastClockJump) > FORGET_SECONDS) {
            memory.clockOffset = 0;
        }
    }

    /** How far the flux moves by itself, which is far while the dampers settle after a fault. */
    private double fluxMove(Belief belief, double[] expected, double seconds) {
        double[] point = work.point;
        belief.copyMean(point);
        double edpp = machine.edpp(point);
        double eqpp = machine.eqpp(point);
        model.advance(point, expected, seconds);
        return Math.hypot(machine.edpp(point) - edpp, machine.eqpp(point) - eqpp);
    }

    /** Whether the turn accounts for the phasor's move. One too small to show the turn has no say. */
    private static boolean turnedBy(double angle, double[] measured, double[] expected, int at, double agitation) {
        double move = Phasors.distance(measured, expected, at);
        double chord = 2 * Math.abs(Math.sin(angle / 2)) * Phasors.magnitude(expected, at);
        Phasors.turn(expected, at, angle);
        double rest = Phasors.distance(measured, expected, at);
        return rest < 0.1 * chord + 4 * agitation && (rest < move || chord < 2 * agitation);
    }

    /** The angle itself is left unsure, so that the next correction takes it from the frame and not from the rotor. */
    private void turn(Belief belief, double angle, double sd) {
        int current = machine.stateCount();
        belief.shift(ANGLE, angle);
        belief.turn(current, angle);
        belief.turnCourse(MEASURED_CURRENT, angle);
        belief.turnCourse(MEASURED_VOLTAGE, angle);
        Arrays.fill(work.direction, 0);
        work.direction[ANGLE] = sd;
        work.direction[current] = -sd * belief.mean(current + 1);
        work.direction[current + 1] = sd * belief.mean(current);
        belief.widen(work.direction);
    }
}
