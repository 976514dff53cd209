package io.rotorstream.core.tracking;

import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_CURRENT;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_VOLTAGE;

import io.rotorstream.core.machine.MachineEquations;

/** While no filter runs: keeps the best phasors to be had, and judges when the data are fit to start from. */
final class Standby {
    /** A phasor that failed and stays plausible this long is believed again: the grid may have changed meanwhile. */
    private static final double DISTRUST_SECONDS = 5;

    private static final double LEAST_FLUX = 0.4;
    private static final double MOST_FLUX = 1.7;
    private static final double SLIP_SECONDS = 0.25;
    private static final double MOST_SLIP = 0.1;
    /** The angle of a smaller phasor is mostly noise. */
    private static final double LEAST_MAGNITUDE = 0.1;

    private final MachineEquations machine;

    Standby(MachineEquations machine) {
        this.machine = machine;
    }

    /**
     * Condemns the phasors that no machine could have, and one that failed and has not come back. True as it gives in to
     * such a one.
     */
    boolean screen(TrackerMemory memory, Screening frame) {
        if (frame.usable() != Screening.PHASORS) {
            return false;
        }
        boolean astray = memory.distrusted != 0 && !(error(memory, frame) < memory.distrustedError / 2);
        if (astray && memory.secondsSince(memory.lastSoundFrame) <= DISTRUST_SECONDS) {
            frame.condemn(memory.distrusted);
            return false;
        }
        memory.distrusted = 0;
        int implausible = implausible(frame.values);
        frame.condemn(implausible);
        return astray && implausible == 0;
    }

    /** The phasor to blame where V + j X'' I is a flux that no running machine has. */
    int implausible(double[] values) {
        double re = values[MEASURED_VOLTAGE] - machine.xdpp() * values[MEASURED_CURRENT + 1];
        double im = values[MEASURED_VOLTAGE + 1] + machine.xdpp() * values[MEASURED_CURRENT];
        double flux = Math.sqrt(re * re + im * im);
        if (flux >= LEAST_FLUX && flux <= MOST_FLUX) {
            return 0;
        }
        return Math.abs(Phasors.magnitude(values, MEASURED_VOLTAGE) - 1) < 0.2 ? Screening.CURRENT : Screening.VOLTAGE;
    }

    /** How far the distrusted phasors are from where they last stood, beside the other one. */
    static double error(TrackerMemory memory, Screening frame) {
        double[] held = memory.phasors;
        double[] values = frame.values;
        int bad = memory.distrusted == Screening.CURRENT ? MEASURED_CURRENT : MEASURED_VOLTAGE;
        int good = MEASURED_VOLTAGE - bad;
        double turn = Phasors.lead(values[good], values[good + 1], held[good], held[good + 1]);
        double re = values[bad] - (held[bad] * Math.cos(turn) - held[bad + 1] * Math.sin(turn));
        double im = values[bad + 1] - (held[bad] * Math.sin(turn) + held[bad + 1] * Math.cos(turn));
        return Math.sqrt(re * re + im * im);
    }

    /** Takes the usable phasors, and turns the others with them. Returns whether any of them gave an angle. */
    boolean follow(TrackerMemory memory, Screening frame, double seconds) {
        double[] held = memory.phasors;
        double[] values = frame.values;
        int guide = guides(frame, MEASURED_VOLTAGE) ? MEASURED_VOLTAGE : MEASURED_CURRENT;
        boolean guided = guides(frame, guide);
        boolean soon = seconds > 0 && seconds < SLIP_SECONDS;
        double turn = soon ? machine.nominalSpeed() * memory.slip * seconds : 0;
        if (guided) {
            turn = Phasors.lead(values[guide], values[guide + 1], held[guide], held[guide + 1]);
            double slip = turn / (machine.nominalSpeed() * seconds);
            if (soon && Math.abs(slip) < MOST_SLIP) {
                memory.slip += (slip - memory.slip) * seconds / SLIP_SECONDS;
            }
        }
        for (int at = MEASURED_CURRENT; at <= MEASURED_VOLTAGE; at += 2) {
            if ((frame.usable() & Screening.sensorAt(at)) != 0) {
                System.arraycopy(values, at, held, at, 2);
            } else {
                Phasors.turn(held, at, turn);
            }
        }
        return guided;
    }

    private static boolean guides(Screening frame, int at) {
        return Phasors.magnitude(frame.values, at) > LEAST_MAGNITUDE;
    }
}
