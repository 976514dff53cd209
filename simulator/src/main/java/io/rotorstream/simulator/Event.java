package io.rotorstream.simulator;

/** Something that happens in a scenario. Times are seconds from the scenario's first frame. */
public sealed interface Event permits GridEvent, SensorEvent {
    /** The end of an event that does not end. */
    double NEVER = Double.POSITIVE_INFINITY;

    double start();

    default double end() {
        return NEVER;
    }

    /** What happens, as a sentence in plain words. */
    String description();
}
