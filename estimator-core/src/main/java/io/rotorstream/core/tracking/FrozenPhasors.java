package io.rotorstream.core.tracking;

import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_CURRENT;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_VOLTAGE;

/**
 * Finds a phasor that was alive and now repeats itself to the last bit while the other moves on. It never jumps, so the
 * filter would follow it with a wrong torque and field voltage.
 */
final class FrozenPhasors {
    /** For each phasor: its last value, where the other was when it began to repeat, and two counts of frames. */
    private static final int LAST = 0;

    private static final int OTHER_AT_FREEZE = 4;
    private static final int REPEATS = 8;
    private static final int CHANGES = 9;
    static final int MEMORY_SIZE = 12;

    /** Rounded or noise-free values repeat too, but only after changing rarely. */
    private static final int CHANGES_WHEN_ALIVE = 20;

    private static final int REPEATS_WHEN_FROZEN = 5;
    private static final double LEAST_MOVE = 0.02;

    private FrozenPhasors() {}

    /** The frozen phasors, as sensor bits. */
    static int find(Screening frame, double[] memory) {
        if (frame.usable() != Screening.PHASORS) {
            return 0;
        }
        double[] values = frame.values;
        int frozen = 0;
        for (int at = MEASURED_CURRENT; at <= MEASURED_VOLTAGE; at += 2) {
            int other = MEASURED_VOLTAGE - at;
            if (values[at] != memory[LAST + at] || values[at + 1] != memory[LAST + at + 1]) {
                memory[CHANGES + at] = memory[REPEATS + at] > 0 ? 0 : memory[CHANGES + at] + 1;
                memory[REPEATS + at] = 0;
                System.arraycopy(values, at, memory, LAST + at, 2);
                System.arraycopy(values, other, memory, OTHER_AT_FREEZE + at, 2);
                continue;
            }
            memory[REPEATS + at]++;
            double re = values[other] - memory[OTHER_AT_FREEZE + at];
            double im = values[other + 1] - memory[OTHER_AT_FREEZE + at + 1];
            if (memory[REPEATS + at] >= REPEATS_WHEN_FROZEN
                    && memory[CHANGES + at] >= CHANGES_WHEN_ALIVE
                    && Phasors.magnitude(values, at) > 0
                    && re * re + im * im > LEAST_MOVE * LEAST_MOVE) {
                frozen |= Screening.sensorAt(at);
                // The other phasor may swing back, but this one stays frozen until it changes.
                memory[OTHER_AT_FREEZE + at] = Double.POSITIVE_INFINITY;
            }
        }
        return frozen;
    }
}
