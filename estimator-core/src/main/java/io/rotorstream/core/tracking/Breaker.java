package io.rotorstream.core.tracking;

import static io.rotorstream.core.machine.CurrentDrivenMachine.CURRENT_SENSOR;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_CURRENT;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_VOLTAGE;
import static io.rotorstream.core.machine.CurrentDrivenMachine.VOLTAGE_SENSOR;

/** Infers from the current whether a unit is connected. */
final class Breaker {
    static final double LEAST_CURRENT = 0.01;
    /** Until then a current of zero may be a failed sensor, or a swing through zero. */
    static final double OPEN_SECONDS = 0.5;

    static final double CLOSED_SECONDS = 0.1;
    /** A PMU's window spreads a trip over a few frames, which fit no model. */
    static final double WINDOW_SECONDS = 0.15;

    static final double LIVE_BUS = 0.5;

    private Breaker() {}

    /** {@code expected} is the phasors' course, which means something only while the filter runs. */
    static void watch(TrackerMemory memory, Screening frame, double[] expected) {
        if ((frame.usable() & Screening.CURRENT) == 0) {
            return;
        }
        double least = Math.max(LEAST_CURRENT, 4 * memory.belief.noise(CURRENT_SENSOR));
        boolean flowing = Phasors.magnitude(frame.values, MEASURED_CURRENT) > least;
        if (flowing != memory.offline) {
            memory.breakerMovedAt = TrackerMemory.NEVER;
            return;
        }
        boolean first = memory.breakerMovedAt == TrackerMemory.NEVER;
        if (first) {
            memory.breakerMovedAt = memory.lastFrame;
        }
        boolean certain = !flowing
                && (memory.running ? first && tripped(memory, frame, expected) : memory.distrusted == 0 && first);
        if (certain || memory.secondsSince(memory.breakerMovedAt) >= (flowing ? CLOSED_SECONDS : OPEN_SECONDS)) {
            memory.offline = !flowing;
            memory.running = false;
            memory.distrusted = 0;
            memory.breakerMovedAt = TrackerMemory.NEVER;
        }
    }

    /** A trip moves the voltage of a bus that stays alive. A failed current sensor does not. */
    private static boolean tripped(TrackerMemory memory, Screening frame, double[] expected) {
        boolean moved =
                Phasors.distance(frame.values, expected, MEASURED_VOLTAGE) > 5 * memory.belief.agitation(VOLTAGE_SENSOR)
                        && Phasors.magnitude(expected, MEASURED_CURRENT) > 5 * memory.belief.agitation(CURRENT_SENSOR);
        return Phasors.magnitude(frame.values, MEASURED_VOLTAGE) > LIVE_BUS
                && (moved || memory.secondsSince(memory.lastMisfit) < WINDOW_SECONDS);
    }
}
