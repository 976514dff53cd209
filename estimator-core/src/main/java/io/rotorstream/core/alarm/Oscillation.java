package io.rotorstream.core.alarm;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The one frequency that rules a machine's recent swings.
 *
 * @param amplitude of active or reactive power, whichever is greater, in per unit
 * @param ownDamping the damping ratio that the machine would give it if it swung alone; negative where it feeds it
 * @param push how hard its drive forces it, in per unit, to be compared only with drives of the same kind
 */
record Oscillation(float hertz, float dampingRatio, float amplitude, float ownDamping, float push, Drive drive) {
    /** What in this machine keeps the oscillation going. */
    enum Drive {
        NONE,
        TURBINE,
        EXCITER
    }

    /** As near as two machines' readings of one oscillation can be expected to be. */
    private static final double SAME_HERTZ = 0.06;

    boolean isAt(double otherHertz) {
        return Math.abs(hertz - otherHertz) < SAME_HERTZ;
    }

    void write(DataOutput out) throws IOException {
        out.writeFloat(hertz);
        out.writeFloat(dampingRatio);
        out.writeFloat(amplitude);
        out.writeFloat(ownDamping);
        out.writeFloat(push);
        out.writeUTF(drive.name());
    }

    static Oscillation read(DataInput in) throws IOException {
        return new Oscillation(
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                Drive.valueOf(in.readUTF()));
    }
}
