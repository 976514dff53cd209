package io.rotorstream.core.tracking;

import io.rotorstream.core.filter.Belief;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** All that must be kept of one generator between frames. A memory that is read back gives exactly the same estimates. */
public final class TrackerMemory {
    static final long NEVER = Long.MIN_VALUE;

    private static final int VERSION = 1;

    /** A fingerprint of the generator's settings. */
    long settings;

    Belief belief;
    /** Whether the belief is in use. Without it the tracker stands by. */
    boolean running;

    boolean settled;
    /** Whether the machine was seen to swing before the filter had settled. */
    boolean swinging;

    boolean offline;
    /** Times, in microseconds. */
    long lastFrame = NEVER;

    long lastStep;
    long startedAt;
    long lastSoundFrame;
    long lastMisfit = NEVER;
    long lastClockJump;
    /** When the current began to contradict {@link #offline}. */
    long breakerMovedAt = NEVER;
    /** The phasor sensors that were being repaired when the filter lost its way, as bits. */
    int distrusted;

    double distrustedError;
    double clockOffset;
    double slip;
    double startPower;
    /** The last current and voltage that were believed, turned on with whichever of them has been read since. */
    final double[] phasors = {0, 0, 1, 0};
    /** For {@link FrozenPhasors}. */
    final double[] repeats = new double[FrozenPhasors.MEMORY_SIZE];
    /** For a {@link ModelTracker}: the last measurements that were believed, then whatever else it keeps. */
    double[] held;

    TrackerMemory(long settings, Belief belief, int held) {
        this.held = new double[held];
        this.settings = settings;
        this.belief = belief;
    }

    double secondsSince(long then) {
        return then == NEVER ? Double.POSITIVE_INFINITY : ((double) lastFrame - then) / 1e6;
    }

    public TrackerMemory copy() {
        TrackerMemory copy = new TrackerMemory(settings, belief, 0);
        copy.setTo(this);
        return copy;
    }

    void setTo(TrackerMemory other) {
        settings = other.settings;
        belief = other.belief.copy();
        held = other.held.clone();
        running = other.running;
        settled = other.settled;
        swinging = other.swinging;
        offline = other.offline;
        lastFrame = other.lastFrame;
        lastStep = other.lastStep;
        startedAt = other.startedAt;
        lastSoundFrame = other.lastSoundFrame;
        lastMisfit = other.lastMisfit;
        lastClockJump = other.lastClockJump;
        breakerMovedAt = other.breakerMovedAt;
        distrusted = other.distrusted;
        distrustedError = other.distrustedError;
        clockOffset = other.clockOffset;
        slip = other.slip;
        startPower = other.startPower;
        System.arraycopy(other.phasors, 0, phasors, 0, phasors.length);
        System.arraycopy(other.repeats, 0, repeats, 0, repeats.length);
    }

    public void write(DataOutput out) throws IOException {
        out.writeByte(VERSION);
        out.writeLong(settings);
        belief.write(out);
        out.writeByte(held.length);
        for (double value : held) {
            out.writeDouble(value);
        }
        out.writeBoolean(running);
        out.writeBoolean(settled);
        out.writeBoolean(swinging);
        out.writeBoolean(offline);
        out.writeLong(lastFrame);
        out.writeLong(lastStep);
        out.writeLong(startedAt);
        out.writeLong(lastSoundFrame);
        out.writeLong(lastMisfit);
        out.writeLong(lastClockJump);
        out.writeLong(breakerMovedAt);
        out.writeInt(distrusted);
        out.writeDouble(distrustedError);
        out.writeDouble(clockOffset);
        out.writeDouble(slip);
        out.writeDouble(startPower);
        for (double value : phasors) {
            out.writeDouble(value);
        }
        for (double value : repeats) {
            out.writeDouble(value);
        }
    }

    public static TrackerMemory read(DataInput in) throws IOException {
        int version = in.readUnsignedByte();
        if (version != VERSION) {
            throw new IOException("tracker memory has format " + version + ", but this release reads " + VERSION);
        }
        TrackerMemory memory = new TrackerMemory(in.readLong(), Belief.read(in), in.readUnsignedByte());
        for (int i = 0; i < memory.held.length; i++) {
            memory.held[i] = in.readDouble();
        }
        memory.running = in.readBoolean();
        memory.settled = in.readBoolean();
        memory.swinging = in.readBoolean();
        memory.offline = in.readBoolean();
        memory.lastFrame = in.readLong();
        memory.lastStep = in.readLong();
        memory.startedAt = in.readLong();
        memory.lastSoundFrame = in.readLong();
        memory.lastMisfit = in.readLong();
        memory.lastClockJump = in.readLong();
        memory.breakerMovedAt = in.readLong();
        memory.distrusted = in.readInt();
        memory.distrustedError = in.readDouble();
        memory.clockOffset = in.readDouble();
        memory.slip = in.readDouble();
        memory.startPower = in.readDouble();
        for (int i = 0; i < memory.phasors.length; i++) {
            memory.phasors[i] = in.readDouble();
        }
        for (int i = 0; i < memory.repeats.length; i++) {
            memory.repeats[i] = in.readDouble();
        }
        return memory;
    }
}
