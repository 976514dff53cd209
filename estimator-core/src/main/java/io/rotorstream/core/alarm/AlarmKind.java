package io.rotorstream.core.alarm;

import java.util.function.Supplier;

/** Every alarm, with its detector. */
public enum AlarmKind {
    BAD_DATA("bad_data", Severity.LOW, BadDataDetector::new),
    CLOCK_ERROR("clock_error", Severity.MEDIUM, ClockErrorDetector::new),
    DATA_GAP("data_gap", Severity.MEDIUM, DataGapDetector::new);

    private final String label;
    private final Severity severity;

    @SuppressWarnings("ImmutableEnumChecker") // A constructor reference.
    private final Supplier<Detector> detectors;

    AlarmKind(String label, Severity severity, Supplier<Detector> detectors) {
        this.label = label;
        this.severity = severity;
        this.detectors = detectors;
    }

    /** The name on the alarms topic, in files and in stored memory. */
    public String label() {
        return label;
    }

    public Severity severity() {
        return severity;
    }

    Detector newDetector() {
        return detectors.get();
    }
}
