package io.rotorstream.core.alarm;

import static io.rotorstream.core.alarm.Annunciator.WHOLE;
import static io.rotorstream.core.alarm.Annunciator.text;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * A stretch without usable phasors, whether frames were absent or empty. Absent frames show only when a later one
 * comes, so the end of the data is no gap; the alarm is dated to when the on delay ran out.
 */
final class DataGapDetector implements Detector {
    private static final long ON_DELAY_US = 1_000_000;

    /** A shorter break is ordinary loss, which does not keep the alarm from clearing. */
    private static final long BREAK_US = 500_000;

    private final Delay offDelay = new Delay(2_000_000);
    private long unusableUs;
    private long longestUs;

    @Override
    public void observe(Observation now, Annunciator alarm) {
        boolean framesCame = unusableUs > 0 || now.phasorMissing();
        unusableUs += now.stepUs();
        if (unusableUs > ON_DELAY_US && !alarm.isRaised(WHOLE)) {
            longestUs = 0;
            alarm.raise(WHOLE, now.timeUs() - unusableUs + ON_DELAY_US, messageOf(framesCame, now));
        }
        longestUs = Math.max(longestUs, unusableUs);
        if (unusableUs > BREAK_US) {
            offDelay.restart();
        }
        if (!now.phasorMissing()) {
            unusableUs = 0;
            if (offDelay.hasHeld(true, now.timeUs()) && alarm.isRaised(WHOLE)) {
                alarm.clear(
                        WHOLE,
                        now.timeUs(),
                        text(
                                "Phasors have come steadily for %.0f s, after a gap of %.2f s.",
                                offDelay.seconds(), longestUs / 1e6));
            }
        }
    }

    private String messageOf(boolean framesCame, Observation now) {
        return framesCame && now.stepUs() <= BREAK_US
                ? text(
                        "Frames have lacked a valid voltage or current for %.2f s, so the estimate rests on the model"
                                + " alone. Check the PMU's inputs and status flags.",
                        unusableUs / 1e6)
                : text(
                        "No phasors came for %.2f s. Check the PMU, its network link and its concentrator.",
                        unusableUs / 1e6);
    }

    @Override
    public void write(DataOutput out) throws IOException {
        offDelay.write(out);
        out.writeLong(unusableUs);
        out.writeLong(longestUs);
    }

    @Override
    public void read(DataInput in, int version) throws IOException {
        offDelay.read(in);
        unusableUs = in.readLong();
        longestUs = in.readLong();
    }
}
