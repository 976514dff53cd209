package io.rotorstream.core.tracking;

import static io.rotorstream.core.machine.CurrentDrivenMachine.CURRENT_SENSOR;
import static io.rotorstream.core.machine.CurrentDrivenMachine.EFD_SENSOR;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_CURRENT;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_EFD;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_TM;
import static io.rotorstream.core.machine.CurrentDrivenMachine.MEASURED_VOLTAGE;
import static io.rotorstream.core.machine.CurrentDrivenMachine.TM_SENSOR;
import static io.rotorstream.core.machine.CurrentDrivenMachine.VOLTAGE_SENSOR;

/** A frame as the filter's measurements, with NaN in place of what is missing or physically impossible. */
final class Screening {
    /** Sensors, as bits. */
    static final int CURRENT = 1 << CURRENT_SENSOR;

    static final int VOLTAGE = 1 << VOLTAGE_SENSOR;
    static final int PHASORS = CURRENT | VOLTAGE;

    private static final double MOST_VOLTAGE = 2;
    private static final double MOST_CURRENT = 20;
    private static final double MOST_EFD = 30;
    private static final double MOST_TORQUE = 5;
    /** An unwrapped angle may be large, but beyond this a double no longer resolves it. */
    private static final double MOST_ANGLE = 1e9;

    final double[] values = new double[MEASURED_TM + 1];
    int missing;
    int bad;

    /** A machine without a field winding has no use for a field voltage. */
    void take(Reading reading, boolean hasField) {
        missing = 0;
        bad = 0;
        phasor(CURRENT, MEASURED_CURRENT, reading.currentMagnitude(), reading.currentAngle(), MOST_CURRENT);
        phasor(VOLTAGE, MEASURED_VOLTAGE, reading.voltageMagnitude(), reading.voltageAngle(), MOST_VOLTAGE);
        scalar(1 << EFD_SENSOR, MEASURED_EFD, hasField ? reading.measuredEfd() : Double.NaN, MOST_EFD);
        scalar(1 << TM_SENSOR, MEASURED_TM, reading.measuredTm(), MOST_TORQUE);
    }

    private void phasor(int sensor, int at, double magnitude, double angle, double most) {
        values[at] = magnitude * Math.cos(angle);
        values[at + 1] = magnitude * Math.sin(angle);
        if (Double.isNaN(magnitude) || Double.isNaN(angle)) {
            missing |= sensor;
        } else if (magnitude < 0 || magnitude > most || Math.abs(angle) > MOST_ANGLE) {
            condemn(sensor);
        }
    }

    private void scalar(int sensor, int at, double value, double most) {
        values[at] = value;
        if (Double.isNaN(value)) {
            missing |= sensor;
        } else if (Math.abs(value) > most) {
            bad |= sensor;
            values[at] = Double.NaN;
        }
    }

    /** Marks phasors as bad. */
    void condemn(int phasors) {
        bad |= phasors & ~missing;
        for (int at = MEASURED_CURRENT; at <= MEASURED_VOLTAGE; at += 2) {
            if ((phasors & sensorAt(at)) != 0) {
                values[at] = Double.NaN;
                values[at + 1] = Double.NaN;
            }
        }
    }

    static int sensorAt(int measurement) {
        return measurement == MEASURED_CURRENT ? CURRENT : VOLTAGE;
    }

    /** The phasors that are neither missing nor known to be bad. */
    int usable() {
        return PHASORS & ~missing & ~bad;
    }
}
