package io.rotorstream.core.tracking;

import static io.rotorstream.core.machine.SynchronousMachine.ANGLE;
import static io.rotorstream.core.machine.SynchronousMachine.SLIP;
import static io.rotorstream.core.machine.VoltageDrivenMachine.CURRENT_SENSOR;
import static io.rotorstream.core.machine.VoltageDrivenMachine.EFD_SENSOR;
import static io.rotorstream.core.machine.VoltageDrivenMachine.MEASURED_CURRENT;
import static io.rotorstream.core.machine.VoltageDrivenMachine.MEASURED_EFD;
import static io.rotorstream.core.machine.VoltageDrivenMachine.MEASURED_SLIP;
import static io.rotorstream.core.machine.VoltageDrivenMachine.MEASURED_TM;
import static io.rotorstream.core.machine.VoltageDrivenMachine.MEASURED_TURN;
import static io.rotorstream.core.machine.VoltageDrivenMachine.MEASURED_VOLTAGE;
import static io.rotorstream.core.machine.VoltageDrivenMachine.SPEED_SENSOR;
import static io.rotorstream.core.machine.VoltageDrivenMachine.TM_SENSOR;
import static io.rotorstream.core.machine.VoltageDrivenMachine.TURN_SENSOR;
import static io.rotorstream.core.machine.VoltageDrivenMachine.VOLTAGE_SENSOR;

import io.rotorstream.core.filter.Belief;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.core.machine.CurrentDrivenMachine;
import io.rotorstream.core.machine.MachineEquations;
import io.rotorstream.core.machine.VoltageDrivenMachine;
import io.rotorstream.core.model.Channel;

/**
 * Tracks a synchronous machine in the internal-angle form. The voltage's turn over a step comes from its angles, which
 * show every jump, or from the measured frequency where those angles stand still or have nothing to do with it.
 */
final class InternalAngleTracker extends ModelTracker {
    private static final int TURN = 1 << TURN_SENSOR;
    private static final int VOLTAGE = 1 << VOLTAGE_SENSOR;
    private static final int CURRENT = 1 << CURRENT_SENSOR;
    private static final int SPEED = 1 << SPEED_SENSOR;
    private static final Channel SHAFT_SPEED = VoltageDrivenMachine.CHANNELS.get(0);

    /** Held after the measurements: the voltage's angle at the last step, and how often of late it belied the frequency. */
    private static final int LAST_ANGLE = MEASURED_SLIP + 1;

    private static final int DISCORD = LAST_ANGLE + 1;
    private static final double DISCORDANT_RADIANS = 0.1;
    private static final int DISCORD_FRAMES = 32;
    /** A turn that is this many times the usual departure from its course is a jump. */
    private static final double JUMP = 8;

    private static final double MOST_BUS_SLIP = 0.1;
    private static final double SLIP_SECONDS = 0.25;

    private final Generator generator;
    private final MachineEquations machine;
    private final Screening frame;
    private final Standby standby;
    private final double[] course = new double[4];
    /** Of the frame in hand; NaN where it has none. */
    private double angle;

    private double busSlip;
    private double expectedTurn;
    private boolean clockJumped;

    InternalAngleTracker(Generator generator, MachineEquations machine, VoltageDrivenMachine model, Workspace work) {
        super(generator, model, work, VOLTAGE | CURRENT, MachineTracker.LONGEST_GAP);
        this.generator = generator;
        this.machine = machine;
        frame = work.frame;
        standby = new Standby(machine);
    }

    @Override
    public TrackerMemory newMemory() {
        SensorNoise given = generator.noise();
        double[] noise = {
            Math.sqrt(2) * given.voltage(),
            given.voltage(),
            given.current(),
            given.efd(),
            given.tm(),
            given.of(SHAFT_SPEED)
        };
        double[] held = new double[DISCORD + 1];
        held[MEASURED_VOLTAGE] = 1;
        held[LAST_ANGLE] = Double.NaN;
        held[DISCORD] = 0.5;
        return newMemory(noise, held);
    }

    @Override
    void take(TrackerMemory memory, Reading reading, double seconds) {
        frame.take(reading, machine.hasField());
        int frozen = FrozenPhasors.find(frame, memory.repeats);
        frame.condemn(frozen);
        memory.running &= frozen == 0;
        expectedTurn = machine.nominalSpeed() * memory.slip * seconds;
        watchVoltageAngle(memory);
        missing = sensors(frame.missing);
        bad = sensors(frame.bad);

        double[] phasors = frame.values;
        boolean referenced = (frame.usable() & Screening.VOLTAGE) != 0;
        angle = referenced ? Phasors.wrap(reading.voltageAngle()) : Double.NaN;
        values[MEASURED_VOLTAGE] = Phasors.magnitude(phasors, CurrentDrivenMachine.MEASURED_VOLTAGE);
        System.arraycopy(phasors, CurrentDrivenMachine.MEASURED_CURRENT, values, MEASURED_CURRENT, 2);
        Phasors.turn(values, MEASURED_CURRENT, -angle);
        // Without the voltage's angle, the current's has nothing to be measured from.
        missing |= referenced || (bad & VOLTAGE) != 0 ? 0 : CURRENT;
        bad |= (bad & VOLTAGE) != 0 ? CURRENT : 0;
        values[MEASURED_EFD] = phasors[CurrentDrivenMachine.MEASURED_EFD];
        values[MEASURED_TM] = phasors[CurrentDrivenMachine.MEASURED_TM];

        double speed = reading.channel(SHAFT_SPEED.name());
        values[MEASURED_SLIP] = speed - 1;
        missing |= Double.isNaN(speed) ? SPEED : 0;
        condemn(speed < SHAFT_SPEED.least() || speed > SHAFT_SPEED.most() ? SPEED : 0);

        double slip = reading.measuredFrequencyHz() / generator.frequencyHz() - 1;
        busSlip = Math.abs(slip) < MOST_BUS_SLIP ? slip : Double.NaN;
        values[MEASURED_TURN] =
                seconds > 0 && seconds <= MachineTracker.LONGEST_GAP ? turn(memory, seconds) : Double.NaN;
        clockJumped = memory.running && clockJumped(memory);
        blank(clockJumped ? TURN : 0);
        missing |= Double.isNaN(values[MEASURED_TURN]) ? TURN : 0;
    }

    /** A clock turns both phasors alike. A true jump of the voltage would move the current by its size over X''. */
    private boolean clockJumped(TrackerMemory memory) {
        double jump = Math.abs(values[MEASURED_TURN] - expectedTurn);
        double chord = 2 * Math.sin(jump / 2) * values[MEASURED_VOLTAGE];
        return jump > JUMP * memory.belief.agitation(TURN_SENSOR)
                && machine.xdpp() * Phasors.distance(values, memory.held, MEASURED_CURRENT) < chord / 8;
    }

    /**
     * The filter cannot repair the angle from which all else is measured. So a voltage is distrusted that turns away
     * while the current keeps its course: a true jump would move the current by its size over X''.
     */
    private void watchVoltageAngle(TrackerMemory memory) {
        if (memory.distrusted != 0) {
            estimate.gaveIn = standby.screen(memory, frame);
        } else if (memory.running && memory.lastSoundFrame == memory.lastStep && frame.usable() == Screening.PHASORS) {
            int v = CurrentDrivenMachine.MEASURED_VOLTAGE;
            int i = CurrentDrivenMachine.MEASURED_CURRENT;
            double[] now = frame.values;
            System.arraycopy(memory.phasors, 0, course, 0, course.length);
            Phasors.turn(course, v, expectedTurn);
            Phasors.turn(course, i, expectedTurn);
            double jump = Phasors.magnitude(now, v) == 0
                    ? Math.PI
                    : Math.abs(Phasors.lead(now[v], now[v + 1], course[v], course[v + 1]));
            double currentMove = Phasors.distance(now, course, i);
            // A clock's jump turns the current too.
            if (jump > JUMP * memory.belief.agitation(TURN_SENSOR)
                    && machine.xdpp() * currentMove < Phasors.distance(now, course, v) / 4
                    && currentMove < Math.sin(jump / 2) * Phasors.magnitude(course, i)) {
                memory.distrusted = Screening.VOLTAGE;
                memory.distrustedError = Standby.error(memory, frame);
                frame.condemn(Screening.VOLTAGE);
            }
        }
    }

    private static int sensors(int screened) {
        return ((screened & Screening.VOLTAGE) != 0 ? VOLTAGE : 0)
                | ((screened & Screening.CURRENT) != 0 ? CURRENT : 0)
                | (screened >> CurrentDrivenMachine.EFD_SENSOR & 1) << EFD_SENSOR
                | (screened >> CurrentDrivenMachine.TM_SENSOR & 1) << TM_SENSOR;
    }

    private double turn(TrackerMemory memory, double seconds) {
        double[] held = memory.held;
        double byAngle = expectedTurn + Phasors.wrap(angle - held[LAST_ANGLE] - expectedTurn);
        double byFrequency = machine.nominalSpeed() * busSlip * seconds;
        if (Double.isNaN(byAngle + byFrequency)) {
            return Double.isNaN(byFrequency) ? byAngle : byFrequency;
        }
        boolean discordant = angle == held[LAST_ANGLE] || Math.abs(byAngle - byFrequency) > DISCORDANT_RADIANS;
        held[DISCORD] += ((discordant ? 1 : 0) - held[DISCORD]) / DISCORD_FRAMES;
        return held[DISCORD] > 0.5 ? byFrequency : byAngle;
    }

    @Override
    boolean idle(TrackerMemory memory) {
        double least = Math.max(Breaker.LEAST_CURRENT, 4 * memory.belief.noise(CURRENT_SENSOR));
        return Phasors.magnitude(frame.values, CurrentDrivenMachine.MEASURED_CURRENT) <= least;
    }

    /** A trip moves the voltage of a bus that stays alive. A failed current sensor does not. */
    @Override
    boolean stopped(TrackerMemory memory) {
        Belief belief = memory.belief;
        double voltage = values[MEASURED_VOLTAGE];
        boolean moved = Math.abs(voltage - belief.fitted(MEASURED_VOLTAGE)) > 5 * belief.agitation(VOLTAGE_SENSOR)
                || Math.abs(values[MEASURED_TURN] - expectedTurn) > 5 * belief.agitation(TURN_SENSOR);
        return voltage > Breaker.LIVE_BUS && (moved || memory.secondsSince(memory.lastMisfit) < Breaker.WINDOW_SECONDS);
    }

    @Override
    int implausible() {
        return sensors(standby.implausible(frame.values));
    }

    /** While no filter runs, the rotor is taken to turn with the voltage. */
    @Override
    void stepped(TrackerMemory memory, double seconds) {
        if (memory.running) {
            memory.slip = memory.belief.mean(SLIP);
            memory.belief.shift(ANGLE, Phasors.wrap(memory.belief.mean(ANGLE)) - memory.belief.mean(ANGLE));
        } else {
            double slip = values[MEASURED_TURN] / (machine.nominalSpeed() * seconds);
            if (!Double.isNaN(busSlip)) {
                memory.slip = busSlip;
            } else if (Math.abs(slip) < MOST_BUS_SLIP) {
                memory.slip += (slip - memory.slip) * Math.min(1, seconds / SLIP_SECONDS);
            }
            memory.held[MEASURED_TURN] = 0;
            memory.held[MEASURED_SLIP] = Double.isNaN(values[MEASURED_SLIP]) ? memory.slip : values[MEASURED_SLIP];
        }
        memory.held[LAST_ANGLE] = angle;
        if (memory.distrusted == 0 && frame.usable() == Screening.PHASORS) {
            System.arraycopy(frame.values, 0, memory.phasors, 0, memory.phasors.length);
        }
    }

    @Override
    boolean lost(TrackerMemory memory) {
        return memory.secondsSince(memory.lastSoundFrame) > MachineTracker.LONGEST_ONE_PHASOR;
    }

    @Override
    boolean sane(Belief belief) {
        return Math.abs(belief.mean(SLIP)) < MachineTracker.MOST_SLIP
                && belief.sd(ANGLE) < MachineTracker.UNKNOWN_ANGLE_SD;
    }

    @Override
    boolean sure(Belief belief) {
        return belief.sd(ANGLE) < MachineTracker.SETTLED_ANGLE_SD;
    }

    /** A bad turn with a bad current is a bad voltage, from which both are measured. */
    @Override
    int corrections(int sensors) {
        boolean voltage = (sensors & VOLTAGE) != 0 || (sensors & (TURN | CURRENT)) == (TURN | CURRENT);
        return (voltage ? Screening.VOLTAGE : (sensors & CURRENT) != 0 ? Screening.CURRENT : 0)
                | (clockJumped ? StateEstimate.CLOCK : 0)
                | frame.bad
                | (sensors >> EFD_SENSOR & 1) << CurrentDrivenMachine.EFD_SENSOR
                | (sensors >> TM_SENSOR & 1) << CurrentDrivenMachine.TM_SENSOR
                | ((sensors & SPEED) != 0 ? 2 * StateEstimate.CLOCK : 0);
    }

    @Override
    void describe(TrackerMemory memory, Belief belief) {
        estimate.setNamedStates(belief);
        estimate.set(
                StateEstimate.LOAD_ANGLE,
                Phasors.wrap(belief.mean(ANGLE)),
                memory.offline ? MachineTracker.UNKNOWN_ANGLE_SD : belief.sd(ANGLE));
        estimate.set(
                StateEstimate.SPEED,
                1 + belief.mean(SLIP),
                memory.offline ? MachineTracker.OFFLINE_SPEED_SD : belief.sd(SLIP));
        estimate.fittedChannels[0] = 1 + belief.mean(SLIP);

        double[] phasors = estimate.phasors;
        phasors[CurrentDrivenMachine.MEASURED_CURRENT] = fitted(memory, belief, MEASURED_CURRENT);
        phasors[CurrentDrivenMachine.MEASURED_CURRENT + 1] = fitted(memory, belief, MEASURED_CURRENT + 1);
        phasors[CurrentDrivenMachine.MEASURED_VOLTAGE] = fitted(memory, belief, MEASURED_VOLTAGE);
        phasors[CurrentDrivenMachine.MEASURED_VOLTAGE + 1] = 0;
        double reference = Double.isNaN(memory.held[LAST_ANGLE]) ? 0 : memory.held[LAST_ANGLE];
        Phasors.turn(phasors, CurrentDrivenMachine.MEASURED_CURRENT, reference);
        Phasors.turn(phasors, CurrentDrivenMachine.MEASURED_VOLTAGE, reference);
    }
}
