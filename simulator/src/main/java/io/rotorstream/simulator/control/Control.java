package io.rotorstream.simulator.control;

import java.util.function.DoubleSupplier;

/** The settings of an exciter, stabilizer or governor. Many units may share one. */
public interface Control {
    /** No controller: the output stays as it began. */
    Control CONSTANT = (blocks, signals, initialOutput) -> () -> initialOutput;

    /**
     * Starts a controller at rest, with its reference set so that the present signals give {@code initialOutput}. Each
     * call of the result reads the signals, sets the rates of the controller's states and returns its output.
     */
    DoubleSupplier start(Blocks blocks, Signals signals, double initialOutput);
}
