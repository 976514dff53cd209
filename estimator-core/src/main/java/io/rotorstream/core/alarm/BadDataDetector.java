package io.rotorstream.core.alarm;

import static io.rotorstream.core.alarm.Annunciator.text;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * A sensor that keeps needing repair. Each channel has a leaky bucket, which repaired time fills and good time drains
 * more slowly. A full bucket raises and an empty one clears, so an intermittent fault counts and stays raised.
 */
final class BadDataDetector implements Detector {
    private static final long ON_DELAY_US = 150_000;
    private static final long OFF_DELAY_US = 3_000_000;

    /** A frame stands for no more time than this, so that one repair after a gap is not a run. */
    private static final long LONGEST_FRAME_US = 40_000;

    private final List<Bucket> buckets = List.of(
            new Bucket("voltage", "the voltage transformer, its fuses and wiring, and the PMU's input"),
            new Bucket("current", "the current transformer, its wiring, and the PMU's input"),
            new Bucket("efd", "the field voltage transducer and its scaling"),
            new Bucket("tm", "the torque signal and its scaling"));

    @Override
    public void observe(Observation now, Annunciator alarm) {
        for (Bucket bucket : buckets) {
            bucket.observe(now, alarm);
        }
    }

    @Override
    public void write(DataOutput out) throws IOException {
        for (Bucket bucket : buckets) {
            out.writeInt((int) bucket.level);
            if (bucket.level > 0) {
                out.writeLong(bucket.sinceUs);
                out.writeLong(bucket.frames);
                out.writeLong(bucket.repairs);
            }
        }
    }

    @Override
    public void read(DataInput in, int version) throws IOException {
        for (Bucket bucket : buckets) {
            bucket.level = in.readInt();
            if (bucket.level > 0) {
                bucket.sinceUs = in.readLong();
                bucket.frames = in.readLong();
                bucket.repairs = in.readLong();
            }
        }
    }

    private static final class Bucket {
        private final String channel;
        private final String advice;

        /** The good time that would empty it, in microseconds. */
        private long level;

        private long sinceUs;
        private long frames;
        private long repairs;

        Bucket(String channel, String advice) {
            this.channel = channel;
            this.advice = advice;
        }

        void observe(Observation now, Annunciator alarm) {
            long spanUs = Math.min(now.stepUs(), LONGEST_FRAME_US);
            if (!now.offline() && now.repaired().contains(channel)) {
                fill(now.timeUs(), spanUs, alarm);
            } else if (level > 0 && !now.phasorMissing()) {
                drain(now.timeUs(), spanUs, alarm);
            }
        }

        private void fill(long timeUs, long spanUs, Annunciator alarm) {
            if (level == 0) {
                sinceUs = timeUs;
                frames = 0;
                repairs = 0;
            }
            frames++;
            repairs++;
            level = Math.min(OFF_DELAY_US, level + spanUs * (OFF_DELAY_US / ON_DELAY_US));
            if (level == OFF_DELAY_US && !alarm.isRaised(channel)) {
                alarm.raise(
                        channel,
                        timeUs,
                        text(
                                "The %s measurement was bad and repaired in %d of the last %d frames (%.2f s). Check %s.",
                                channel, repairs, frames, (timeUs - sinceUs) / 1e6, advice));
            }
        }

        private void drain(long timeUs, long spanUs, Annunciator alarm) {
            frames++;
            level = Math.max(0, level - spanUs);
            if (level == 0 && alarm.isRaised(channel)) {
                alarm.clear(
                        channel,
                        timeUs,
                        text("The %s measurement is good again, after repairs to %d frames.", channel, repairs));
            }
        }
    }
}
