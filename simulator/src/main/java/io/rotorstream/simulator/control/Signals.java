package io.rotorstream.simulator.control;

/** What a unit's controllers see, per unit on the machine's base. */
public final class Signals {
    /** The terminal voltage's magnitude. */
    public double voltage;
    /** Speed less the nominal 1. */
    public double slip;
    /** Electrical power at the terminals. */
    public double power;
    /** What is added to the exciter's voltage reference, such as the stabilizer's output. */
    public double referenceOffset;
}
