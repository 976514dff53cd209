package io.rotorstream.core.alarm;

import static io.rotorstream.core.alarm.Annunciator.WHOLE;
import static io.rotorstream.core.alarm.Annunciator.text;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A PMU whose clock is off, as its phasors show or as it says itself. */
final class ClockErrorDetector implements Detector {
    private static final String ADVICE =
            "Check its antenna and time source. Until then its angles cannot be compared with those of other units.";

    /** The part of the offset that was found while the rotor slipped. */
    private double excused;

    @Override
    public void observe(Observation now, Annunciator alarm) {
        if (now.slipping || now.clockOffset == 0) {
            excused = now.clockOffset;
        }
        double offsetDeg = Math.toDegrees(now.clockOffset - excused);
        boolean turned = Math.abs(offsetDeg) > alarm.ceiling();
        if (!alarm.isDue(turned || now.clockUnlocked, now.timeUs)) {
            return;
        }
        if (alarm.isRaised(WHOLE)) {
            alarm.clear(
                    WHOLE,
                    now.timeUs,
                    text(
                            "The PMU's clock has shown no error for %.0f s.",
                            alarm.setting().offDelay()));
        } else {
            String finding = turned
                    ? text(
                            "The PMU's clock is off: voltage and current have turned together by %.1f degrees.",
                            offsetDeg)
                    : "The PMU reports that it has lost its time reference.";
            alarm.raise(WHOLE, now.timeUs, finding + " " + ADVICE);
        }
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeDouble(excused);
    }

    @Override
    public void read(DataInput in, int version) throws IOException {
        excused = in.readDouble();
    }
}
