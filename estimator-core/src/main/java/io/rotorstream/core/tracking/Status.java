package io.rotorstream.core.tracking;

/** How much an estimate rests on. */
public enum Status {
    /** The filter has not yet settled, or is waiting for data that it can start from. */
    INITIALIZING,
    TRACKING,
    /** A phasor is missing. */
    COASTING,
    /** No current flows, so the terminals say nothing of the rotor. */
    OFFLINE
}
