package io.rotorstream.core.alarm;

import static io.rotorstream.core.alarm.Annunciator.WHOLE;
import static io.rotorstream.core.alarm.Annunciator.text;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A PMU whose clock is off, as its phasors show or as it says itself. */
final class ClockErrorDetector implements Detector {
    /** The synchrophasor standard's whole error budget, 1%, is 0.57 degrees. */
    private static final double RAISE_ABOVE_DEG = 1.0;

    private static final double CLEAR_BELOW_DEG = 0.57;
    private static final String ADVICE =
            "Check its antenna and time source. Until then its angles cannot be compared with those of other units.";

    private final Delay onDelay = new Delay(100_000);
    private final Delay offDelay = new Delay(2_000_000);

    @Override
    public void observe(Observation now, Annunciator alarm) {
        double offsetDeg = Math.toDegrees(now.clockOffsetRad());
        boolean turned = Math.abs(offsetDeg) > RAISE_ABOVE_DEG;
        boolean right = Math.abs(offsetDeg) < CLEAR_BELOW_DEG && !now.clockUnlocked();
        if (onDelay.hasHeld(turned || now.clockUnlocked(), now.timeUs()) && !alarm.isRaised(WHOLE)) {
            String finding = turned
                    ? text(
                            "The PMU's clock is off: voltage and current have turned together by %.1f degrees.",
                            offsetDeg)
                    : "The PMU reports that it has lost its time reference.";
            alarm.raise(WHOLE, now.timeUs(), finding + " " + ADVICE);
        }
        if (offDelay.hasHeld(right, now.timeUs()) && alarm.isRaised(WHOLE)) {
            alarm.clear(
                    WHOLE, now.timeUs(), text("The PMU's clock has shown no error for %.0f s.", offDelay.seconds()));
        }
    }

    @Override
    public void write(DataOutput out) throws IOException {
        onDelay.write(out);
        offDelay.write(out);
    }

    @Override
    public void read(DataInput in, int version) throws IOException {
        onDelay.read(in);
        offDelay.read(in);
    }
}
