package io.rotorstream.core.alarm;

import io.rotorstream.core.tracking.StateEstimate;
import io.rotorstream.core.tracking.Status;
import java.util.List;

/**
 * What detectors know of one frame and its estimate.
 *
 * @param stepUs the time since the frame before, 0 for the first
 * @param phasorMissing the frame lacked a phasor that the estimate needed
 * @param repaired the channels that were found bad: voltage, current, efd, tm or clock
 * @param clockOffsetRad the angle by which the device's clock now turns both phasors
 * @param clockUnlocked the device says that it has lost its time reference
 */
record Observation(
        long timeUs,
        long stepUs,
        boolean offline,
        boolean phasorMissing,
        List<String> repaired,
        double clockOffsetRad,
        boolean clockUnlocked) {

    static Observation of(StateEstimate estimate, long stepUs, boolean clockUnlocked) {
        return new Observation(
                estimate.timeMicros(),
                stepUs,
                estimate.status() == Status.OFFLINE,
                estimate.status() == Status.COASTING,
                estimate.corrected(),
                estimate.clockOffset(),
                clockUnlocked);
    }
}
