package io.rotorstream.core.machine;

import java.util.Locale;

/** How a synchronous machine's equations meet its phasors. */
public enum Form {
    /** Driven by the current, with the rotor's angle in the frame of the PMU's clock: {@link CurrentDrivenMachine}. */
    ROTOR_ANGLE,
    /** Driven by the voltage, with the rotor's angle ahead of that voltage: {@link VoltageDrivenMachine}. */
    INTERNAL_ANGLE;

    /** The name in fleet files. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
