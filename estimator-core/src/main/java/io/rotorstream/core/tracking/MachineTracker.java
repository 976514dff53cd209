package io.rotorstream.core.tracking;

import static io.rotorstream.core.machine.CurrentDrivenMachine.CURRENT_SENSOR;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_CURRENT;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_VOLTAGE;
import static io.rotorstream.core.machine.SynchronousMachine.ANGLE;
import static io.rotorstream.core.machine.SynchronousMachine.SLIP;
import static io.rotorstream.core.tracking.Screening.PHASORS;

import io.rotorstream.core.filter.Belief;
import io.rotorstream.core.filter.StepReport;
import io.rotorstream.core.filter.StepReport.Fit;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.core.machine.CurrentDrivenMachine;
import io.rotorstream.core.machine.MachineEquations;
import io.rotorstream.core.tracking.FirstGuess.Motion;
import java.util.Arrays;

/** The life of a synchronous machine's filter: it starts, runs, coasts, loses its way and stands by to start again. */
final class MachineTracker implements Tracker {
    /** After a longer silence the swing in between is unknown, and a fresh start is the better guess. */
    static final double LONGEST_GAP = 0.26;
    /** One phasor alone checks nothing, and the filter is given up once it has drifted this far or this long. */
    private static final double LOST_ANGLE_SD = Math.toRadians(5);

    static final double LONGEST_ONE_PHASOR = 2;
    static final double SETTLED_ANGLE_SD = Math.toRadians(2);
    private static final double LEAST_SETTLING = 0.2;
    private static final double LONGEST_SETTLING = 2;
    static final double MOST_SLIP = 0.5;
    /** Per unit a second: how fast an unseen current may leave its course. */
    private static final double CURRENT_RATE = 1;
    /** A change of power, beyond the noise, which shows that the machine did not start at rest. */
    private static final double SWING_POWER = 0.03;
    /** Of the speed of a unit that is off the grid, about that of the bus. */
    static final double OFFLINE_SPEED_SD = 0.5;
    /** Of an angle about which nothing is known. */
    static final double UNKNOWN_ANGLE_SD = Math.PI / Math.sqrt(3);

    private final Generator generator;
    private final long settings;
    private final MachineEquations machine;
    private final CurrentDrivenMachine model;
    private final Workspace work;
    private final Screening frame;
    private final StateEstimate estimate;
    private final ClockJump clock;
    private final Standby standby;
    private final FirstGuess firstGuess;

    MachineTracker(Generator generator, MachineEquations machine, CurrentDrivenMachine model, Workspace work) {
        this.generator = generator;
        this.machine = machine;
        this.model = model;
        this.work = work;
        settings = Fingerprint.of(generator);
        frame = work.frame;
        estimate = work.estimate;
        clock = new ClockJump(machine, model, work);
        standby = new Standby(machine);
        firstGuess = new FirstGuess(machine, model.layout(), work);
    }

    @Override
    public TrackerMemory newMemory() {
        SensorNoise noise = generator.noise();
        return new TrackerMemory(
                settings, new Belief(model.layout(), noise.current(), noise.voltage(), noise.efd(), noise.tm()), 0);
    }

    @Override
    public StateEstimate track(TrackerMemory memory, Reading reading) {
        if (memory.settings != settings || reading.timeMicros() <= memory.lastFrame) {
            memory.setTo(newMemory());
        }
        long previous = memory.lastFrame;
        memory.lastFrame = reading.timeMicros();
        estimate.begin(reading);
        frame.take(reading, machine.hasField());
        int frozen = FrozenPhasors.find(frame, memory.repeats);
        frame.condemn(frozen);
        // The filter followed the frozen phasor until it was found, and is wrong by more than it knows.
        memory.running &= frozen == 0;
        ClockJump.forgetOldOffset(memory);

        double seconds = memory.secondsSince(memory.lastStep);
        memory.running &= seconds <= LONGEST_GAP;
        if (memory.running) {
            extrapolate(memory.belief, seconds);
        }
        Breaker.watch(memory, frame, work.measurements);
        if (!(memory.running && run(memory, seconds))) {
            standBy(memory, memory.secondsSince(previous), reading.measuredFrequencyHz());
        }

        estimate.corrections |= frame.bad;
        estimate.clockOffset = memory.clockOffset;
        if ((frame.missing & PHASORS) != 0) {
            estimate.status = Status.COASTING;
        } else if (memory.offline) {
            estimate.status = Status.OFFLINE;
        } else {
            estimate.status = memory.running && memory.settled ? Status.TRACKING : Status.INITIALIZING;
        }
        return estimate;
    }

    /** Leaves the measurements' course in the workspace. */
    private void extrapolate(Belief belief, double seconds) {
        for (int m = 0; m < work.measurements.length; m++) {
            work.measurements[m] = belief.fitted(m);
        }
        belief.copyMean(work.point);
        model.extrapolate(work.point, seconds, work.measurements);
    }

    /** False where the filter has to be given up. */
    private boolean run(TrackerMemory memory, double seconds) {
        if (frame.usable() == 0) {
            memory.running = forecast(memory.belief, seconds);
            return memory.running;
        }
        Belief belief = memory.belief;
        if (frame.usable() == PHASORS && clock.follow(memory, frame.values, work.measurements, seconds)) {
            estimate.corrections |= StateEstimate.CLOCK;
        }
        StepReport report = work.filter.step(model, belief, frame.values, seconds);
        int repaired = report.repaired();
        boolean sound = (frame.usable() & ~repaired) == PHASORS;
        if (report.fit() == Fit.DIVERGED || !healthy(belief)) {
            memory.running = false;
        } else if (!memory.settled && (repaired & PHASORS) != 0 && !trustsStart(memory)) {
            memory.running = false;
        } else if (sound && startedInSwing(memory)) {
            memory.running = false;
            memory.swinging = true;
        } else if (!sound && lost(memory)) {
            memory.running = false;
            memory.distrusted = repaired & PHASORS;
            memory.distrustedError = Standby.error(memory, frame);
        }
        if (!memory.running) {
            return false;
        }
        memory.lastStep = memory.lastFrame;
        belief.shift(ANGLE, Phasors.wrap(belief.mean(ANGLE)) - belief.mean(ANGLE));
        describe(belief);
        estimate.corrections |= repaired;
        estimate.surprise = report.surprise();
        estimate.modelOff = report.fit() == Fit.MODEL_OFF;
        if (estimate.modelOff) {
            memory.lastMisfit = memory.lastFrame;
        }
        if (sound) {
            remember(memory);
        }
        return true;
    }

    /** Early on, the frame that the filter started from is as likely to be the bad one, if this one is plausible. */
    private boolean trustsStart(TrackerMemory memory) {
        return memory.secondsSince(memory.startedAt) >= LEAST_SETTLING
                || frame.usable() != PHASORS
                || standby.implausible(frame.values) != 0;
    }

    private boolean startedInSwing(TrackerMemory memory) {
        return !memory.swinging
                && memory.secondsSince(memory.startedAt) <= LEAST_SETTLING
                && Math.abs(power() - memory.startPower) > SWING_POWER + 8 * memory.belief.noise(CURRENT_SENSOR);
    }

    private double power() {
        return frame.values[MEASURED_VOLTAGE] * frame.values[MEASURED_CURRENT]
                + frame.values[MEASURED_VOLTAGE + 1] * frame.values[MEASURED_CURRENT + 1];
    }

    private static boolean lost(TrackerMemory memory) {
        return (memory.settled && memory.belief.sd(ANGLE) > LOST_ANGLE_SD)
                || memory.secondsSince(memory.lastSoundFrame) > (memory.settled ? LONGEST_ONE_PHASOR : LEAST_SETTLING);
    }

    private boolean healthy(Belief belief) {
        double sum = 0;
        for (int i = 0; i < work.point.length; i++) {
            sum += belief.mean(i) + belief.covariance(i, i);
        }
        return Double.isFinite(sum) && Math.abs(belief.mean(SLIP)) < MOST_SLIP && belief.sd(ANGLE) < UNKNOWN_ANGLE_SD;
    }

    private void remember(TrackerMemory memory) {
        memory.lastSoundFrame = memory.lastFrame;
        memory.slip = memory.belief.mean(SLIP);
        System.arraycopy(estimate.phasors, 0, memory.phasors, 0, memory.phasors.length);
        double age = memory.secondsSince(memory.startedAt);
        memory.settled |= age >= (memory.belief.sd(ANGLE) < SETTLED_ANGLE_SD ? LEAST_SETTLING : LONGEST_SETTLING);
        memory.swinging &= !memory.settled;
    }

    /**
     * With neither phasor, predicts on a copy. The filter itself waits, since it does better to cross the gap in one
     * step once it knows the current at both ends.
     */
    private boolean forecast(Belief belief, double seconds) {
        work.forecast.setTo(belief);
        work.forecast.setNoise(CURRENT_SENSOR, belief.agitation(CURRENT_SENSOR) + CURRENT_RATE * seconds);
        Arrays.fill(work.measurements, MEASURED_VOLTAGE, work.measurements.length, Double.NaN);
        Fit fit = work.filter
                .step(model, work.forecast, work.measurements, seconds)
                .fit();
        if (fit == Fit.DIVERGED || !healthy(work.forecast)) {
            return false;
        }
        describe(work.forecast);
        return true;
    }

    private void standBy(TrackerMemory memory, double seconds, double frequencyHz) {
        if (!memory.offline) {
            estimate.gaveIn = standby.screen(memory, frame);
        }
        boolean guided = standby.follow(memory, frame, seconds);
        double measuredSlip = frequencyHz / generator.frequencyHz() - 1;
        if (Math.abs(measuredSlip) < 0.1) {
            memory.slip = measuredSlip;
        }
        if (!memory.offline && frame.usable() == PHASORS && start(memory)) {
            return;
        }
        firstGuess.assume(Motion.UNSEEN, memory, work.forecast);
        describe(work.forecast);
        System.arraycopy(memory.phasors, 0, estimate.phasors, 0, estimate.phasors.length);
        if (!guided || memory.offline) {
            estimate.set(StateEstimate.ROTOR_ANGLE, estimate.value(StateEstimate.ROTOR_ANGLE), UNKNOWN_ANGLE_SD);
        }
        if (memory.offline) {
            estimate.set(StateEstimate.LOAD_ANGLE, estimate.value(StateEstimate.LOAD_ANGLE), UNKNOWN_ANGLE_SD);
            estimate.set(StateEstimate.SPEED, estimate.value(StateEstimate.SPEED), OFFLINE_SPEED_SD);
        }
    }

    private boolean start(TrackerMemory memory) {
        firstGuess.assume(memory.swinging ? Motion.SWINGING : Motion.CALM, memory, memory.belief);
        StepReport report = work.filter.step(model, memory.belief, frame.values, 0);
        if (report.fit() == Fit.DIVERGED || !healthy(memory.belief)) {
            return false;
        }
        memory.running = true;
        memory.settled = false;
        memory.startPower = power();
        memory.lastStep = memory.lastFrame;
        memory.startedAt = memory.lastFrame;
        memory.lastSoundFrame = memory.lastFrame;
        describe(memory.belief);
        estimate.started = true;
        return true;
    }

    private void describe(Belief belief) {
        belief.copyMean(work.point);
        double loadAngle = model.loadAngle(work.point, work.direction);
        double loadAngleSd = Math.min(UNKNOWN_ANGLE_SD, Math.sqrt(belief.varianceAlong(work.direction)));
        estimate.set(StateEstimate.ROTOR_ANGLE, Phasors.wrap(belief.mean(ANGLE)), belief.sd(ANGLE));
        estimate.set(StateEstimate.LOAD_ANGLE, loadAngle, loadAngleSd);
        estimate.set(StateEstimate.SPEED, 1 + belief.mean(SLIP), belief.sd(SLIP));
        estimate.setNamedStates(belief);
        for (int m = 0; m < estimate.phasors.length; m++) {
            estimate.phasors[m] = belief.fitted(m);
        }
    }
}
