package io.rotorstream.calibration;

import static io.rotorstream.core.machine.SynchronousMachine.EFD;
import static io.rotorstream.core.machine.SynchronousMachine.SLIP;
import static io.rotorstream.core.machine.SynchronousMachine.TM;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.machine.Parameters;
import io.rotorstream.core.machine.SynchronousMachine;

/**
 * A machine with trial parameters. Its states EFD and TM hold only what the sensors do not show. Where torque is not
 * measured a governor's answer to speed would pass for inertia, so a lagged droop of unknown gain stands in for it,
 * beside the {@link Regulator}s.
 * Stator voltage is flux times speed in a real machine and in some simulators, while others leave the speed out; the
 * speed effect, between 0 and 1, lets the record say which.
 */
final class Candidate {
    /** The state that follows the machine's own: its slip as the governor has heard it. */
    static final int HEARD_SLIP = SynchronousMachine.EDP + 1;

    static final int STATES = HEARD_SLIP + 1;

    private static final double GOVERNOR_LAG = 0.5;
    private static final int MOST_SUBSTEPS = 40;

    final SynchronousMachine machine;
    final Parameters parameters;
    final double speedEffect;
    /** Field voltage is often recorded on another base, and the field's resistance moves with its temperature. */
    final double efdScale;

    private final Generator generator;
    private final double governorGain;
    /** By {@link Regulator}. */
    private final double[] gains;

    private final double[] driven = new double[STATES];
    private final double[] trial = new double[STATES];
    private final double[] rates = new double[STATES];
    private final double[] sum = new double[STATES];

    /** The states' rates at a share of a step. */
    interface Motion {
        void rates(double[] x, double share, double[] rates);
    }

    Candidate(
            Generator generator,
            Parameters parameters,
            double governorGain,
            double[] gains,
            double speedEffect,
            double efdScale) {
        this.generator = generator;
        machine = new SynchronousMachine(generator.model(), parameters, generator.frequencyHz());
        this.parameters = parameters;
        this.governorGain = governorGain;
        this.gains = gains;
        this.speedEffect = speedEffect;
        this.efdScale = efdScale;
    }

    /** These parameters under the same reading of the record. */
    Candidate with(Parameters others) {
        return new Candidate(generator, others, governorGain, gains, speedEffect, efdScale);
    }

    /** The terminal voltage over what it would be at nominal speed. */
    double voltageGain(double slip) {
        return 1 + speedEffect * slip;
    }

    /** Writes the state that rests at a stretch's first frame. */
    void rest(Stretch data, double[] x) {
        double slip = data.startingTurn / machine.nominalSpeed();
        double gain = voltageGain(slip);
        machine.steadyState(
                data.voltage.re[0] / gain, data.voltage.im[0] / gain, data.current.re[0], data.current.im[0], x);
        x[SLIP] = slip;
        x[HEARD_SLIP] = x[SLIP];
        double braking = (governorGain + parameters.values().getOrDefault("D", 0.0)) * x[SLIP];
        x[EFD] = data.efd.measured() ? 0 : x[EFD];
        x[TM] = data.tm.measured() ? 0 : x[TM] + braking;
    }

    /** Writes the rates under the current Id + j Iq, at a share of the step that ends at frame k. */
    void rates(Stretch data, int k, double share, double[] x, double id, double iq, double[] out) {
        System.arraycopy(x, 0, driven, 0, STATES);
        driven[EFD] += efdScale * data.efd.at(k, share);
        driven[TM] += data.tm.measured() ? data.tm.at(k, share) : -governorGain * x[HEARD_SLIP];
        for (int part = 0; part < gains.length; part++) {
            double answer = gains[part] * data.answers[part][k];
            if (Regulator.ALL.get(part).excites) {
                driven[EFD] += data.efd.measured() ? 0 : answer;
            } else {
                driven[TM] += data.tm.measured() ? 0 : answer / machine.nominalSpeed();
            }
        }
        machine.rates(driven, id, iq, out);
        out[HEARD_SLIP] = (x[SLIP] - x[HEARD_SLIP]) / GOVERNOR_LAG;
    }

    /** The number of Runge-Kutta steps that keeps each within this share of the shortest time constant. */
    int substeps(double seconds, double share) {
        return (int) Math.min(MOST_SUBSTEPS, Math.ceil(seconds / (share * machine.shortestTimeConstant())));
    }

    /** The classical Runge-Kutta method over one step. */
    void integrate(Motion motion, double[] x, double seconds, int substeps) {
        double h = seconds / substeps;
        for (int n = 0; n < substeps; n++) {
            motion.rates(x, (double) n / substeps, rates);
            for (int i = 0; i < STATES; i++) {
                sum[i] = rates[i];
                trial[i] = x[i] + h / 2 * rates[i];
            }
            for (int stage = 1; stage <= 2; stage++) {
                motion.rates(trial, (n + 0.5) / substeps, rates);
                for (int i = 0; i < STATES; i++) {
                    sum[i] += 2 * rates[i];
                    trial[i] = x[i] + stage * h / 2 * rates[i];
                }
            }
            motion.rates(trial, (n + 1.0) / substeps, rates);
            for (int i = 0; i < STATES; i++) {
                x[i] += h / 6 * (sum[i] + rates[i]);
            }
        }
    }
}
