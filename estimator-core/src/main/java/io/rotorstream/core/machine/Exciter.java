package io.rotorstream.core.machine;

/** What turns a regulator's error into field voltage. */
interface Exciter {
    /** Writes the rates of its states and of the field voltage. It may move a state that has no lag, or is past a limit. */
    void rates(double[] x, double voltage, double[] rates);

    /** Writes its states, at rest under the field voltage and slip in x. */
    void rest(double[] x, double voltage);
}
