package io.rotorstream.core.alarm;

import static io.rotorstream.core.alarm.Annunciator.text;

import io.rotorstream.core.fleet.AlarmSetting;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A sensor that keeps needing repair. Each channel has a leaky bucket, which repaired time fills and good time drains
 * more slowly, so that the two balance where the limit's share of the frames is repaired. A full bucket raises and an
 * empty one clears, so an intermittent fault counts and stays raised.
 */
final class BadDataDetector implements Detector {
    /** Spares the level's comparisons the rounding of its sums. */
    private static final double SLACK = 1e-9;

    /** A frame stands for no more time than this, so that one repair after a gap is not a run. */
    private static final long LONGEST_FRAME_US = 40_000;

    /** One for each channel that has ever been repaired. */
    private final List<Bucket> buckets = new ArrayList<>();

    @Override
    public void observe(Observation now, Annunciator alarm) {
        for (int i = 0; i < now.repaired.size(); i++) {
            if (!now.repaired.get(i).equals("clock")) {
                bucketOf(now.repaired.get(i));
            }
        }
        for (int i = 0; i < buckets.size(); i++) {
            buckets.get(i).observe(now, alarm);
        }
    }

    private Bucket bucketOf(String channel) {
        for (int i = 0; i < buckets.size(); i++) {
            if (buckets.get(i).channel.equals(channel)) {
                return buckets.get(i);
            }
        }
        Bucket bucket = new Bucket(channel);
        buckets.add(bucket);
        return bucket;
    }

    private static String adviceOn(String channel) {
        return switch (channel) {
            case "voltage" -> "the voltage transformer, its fuses and wiring, and the PMU's input";
            case "current" -> "the current transformer, its wiring, and the PMU's input";
            case "efd" -> "the field voltage transducer and its scaling";
            case "tm" -> "the torque signal and its scaling";
            default -> "that sensor, its wiring and its scaling";
        };
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeByte(buckets.size());
        for (Bucket bucket : buckets) {
            out.writeUTF(bucket.channel);
            out.writeDouble(bucket.level);
            out.writeLong(bucket.sinceUs);
            out.writeLong(bucket.frames);
            out.writeLong(bucket.repairs);
            out.writeBoolean(bucket.takenOnTrust);
        }
    }

    @Override
    public void read(DataInput in, int version) throws IOException {
        for (int left = in.readUnsignedByte(); left > 0; left--) {
            Bucket bucket = bucketOf(in.readUTF());
            bucket.level = in.readDouble();
            bucket.sinceUs = in.readLong();
            bucket.frames = in.readLong();
            bucket.repairs = in.readLong();
            bucket.takenOnTrust = in.readBoolean();
        }
    }

    private static final class Bucket {
        private final String channel;

        /** From 0 to 1. */
        private double level;

        private long sinceUs;
        private long frames;
        private long repairs;

        /** The filter has given in during this trouble, so an end of repairs does not mean a good sensor. */
        private boolean takenOnTrust;

        Bucket(String channel) {
            this.channel = channel;
        }

        void observe(Observation now, Annunciator alarm) {
            long spanUs = Math.min(now.stepUs, LONGEST_FRAME_US);
            takenOnTrust = level > 0 && (takenOnTrust || now.gaveIn);
            if (!now.offline && !now.slipping && now.repaired.contains(channel)) {
                fill(now.timeUs, spanUs, alarm);
            } else if (level > 0 && !now.phasorMissing) {
                drain(now.timeUs, spanUs, alarm);
            }
        }

        private double fillingUs(Annunciator alarm) {
            AlarmSetting setting = alarm.setting();
            double tolerated = setting.limit() * (1 - setting.deadband());
            return Math.max(
                    1, 1e6 * (alarm.isRaised(channel) ? setting.offDelay() * odds(tolerated) : setting.onDelay()));
        }

        private double drainingUs(Annunciator alarm) {
            AlarmSetting setting = alarm.setting();
            return Math.max(
                    1,
                    1e6 * (alarm.isRaised(channel) ? setting.offDelay() : setting.onDelay() / odds(setting.limit())));
        }

        private static double odds(double share) {
            return share / (1 - share);
        }

        private void fill(long timeUs, long spanUs, Annunciator alarm) {
            if (level == 0) {
                sinceUs = timeUs;
                frames = 0;
                repairs = 0;
            }
            frames++;
            repairs++;
            level = Math.min(1, level + spanUs / fillingUs(alarm));
            if (level > 1 - SLACK && alarm.setting().enabled() && !alarm.isRaised(channel)) {
                alarm.raise(
                        channel,
                        timeUs,
                        text(
                                "The %s measurement was bad and repaired in %d of the last %d frames (%.2f s). Check %s.",
                                channel, repairs, frames, (timeUs - sinceUs) / 1e6, adviceOn(channel)));
            }
        }

        private void drain(long timeUs, long spanUs, Annunciator alarm) {
            frames++;
            level -= spanUs / drainingUs(alarm);
            level = level < SLACK ? 0 : level;
            if (level == 0 && alarm.isRaised(channel)) {
                alarm.clear(channel, timeUs, allClear());
            }
        }

        private String allClear() {
            return takenOnTrust
                    ? text(
                            "The %s measurement may still be wrong. After repairs to %d frames the estimator has"
                                    + " started afresh from it, and cannot see a steady error. Compare it with another"
                                    + " instrument.",
                            channel, repairs)
                    : text("The %s measurement is good again, after repairs to %d frames.", channel, repairs);
        }
    }
}
