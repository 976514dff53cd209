package io.rotorstream.core.alarm;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What a {@link GridMonitor} needs of one machine over a tenth of a second. */
public final class RotorSample {
    /** How much of the data's time a sample stands for. */
    public static final long SPAN_US = Swings.TICK_US;

    private static final int OFFLINE = 1;
    private static final int OSCILLATING = 2;

    /** The sample ends at this many spans from time zero. */
    final long tick;

    final boolean offline;

    /** The mean speed less 1. NaN where it cannot be trusted, or compared with that of other units. */
    final float slip;

    final float slipSd;

    /** The last, in radians. NaN where it cannot be trusted. */
    final float loadAngle;

    final float angleSd;

    /** Looked for only at whole seconds. */
    final @Nullable Oscillation oscillation;

    RotorSample(
            long tick,
            boolean offline,
            float slip,
            float slipSd,
            float loadAngle,
            float angleSd,
            @Nullable Oscillation oscillation) {
        this.tick = tick;
        this.offline = offline;
        this.slip = slip;
        this.slipSd = slipSd;
        this.loadAngle = loadAngle;
        this.angleSd = angleSd;
        this.oscillation = oscillation;
    }

    static boolean endsASecond(long tick) {
        return tick * SPAN_US % 1_000_000 == 0;
    }

    long timeUs() {
        return tick * SPAN_US;
    }

    public void write(DataOutput out) throws IOException {
        out.writeLong(tick);
        out.writeByte((offline ? OFFLINE : 0) | (oscillation != null ? OSCILLATING : 0));
        out.writeFloat(slip);
        out.writeFloat(slipSd);
        out.writeFloat(loadAngle);
        out.writeFloat(angleSd);
        if (oscillation != null) {
            oscillation.write(out);
        }
    }

    public static RotorSample read(DataInput in) throws IOException {
        long tick = in.readLong();
        int flags = in.readByte();
        return new RotorSample(
                tick,
                (flags & OFFLINE) != 0,
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                (flags & OSCILLATING) != 0 ? Oscillation.read(in) : null);
    }
}
