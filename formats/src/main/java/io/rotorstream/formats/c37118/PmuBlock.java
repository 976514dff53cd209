package io.rotorstream.formats.c37118;

import io.rotorstream.formats.c37118.Configuration.AnalogChannel;
import io.rotorstream.formats.c37118.Configuration.Format;
import io.rotorstream.formats.c37118.Configuration.PhasorChannel;
import io.rotorstream.formats.c37118.Configuration.Pmu;
import java.nio.ByteBuffer;

/** One PMU's values in a data message, in RMS volts and amperes, radians and hertz; NaN is missing. Reusable. */
public final class PmuBlock {
    private static final short MISSING = Short.MIN_VALUE;
    private static final double RAD_PER_COUNT = 1e-4;
    private static final double HZ_PER_COUNT = 1e-3;
    private static final double HZ_PER_SECOND_PER_COUNT = 1e-2;

    private final Pmu pmu;
    private final double[] magnitudes;
    private final double[] angles;
    private final double[] analogs;
    private final int[] digitals;
    private int stat;
    private double frequencyHz;
    private double rocof;

    public PmuBlock(Pmu pmu) {
        this.pmu = pmu;
        magnitudes = new double[pmu.phasors().size()];
        angles = new double[magnitudes.length];
        analogs = new double[pmu.analogs().size()];
        digitals = new int[pmu.digitalWords()];
        frequencyHz = pmu.nominalHz();
    }

    /** See {@link Stat}. */
    public PmuBlock setStat(int word) {
        stat = word;
        return this;
    }

    public PmuBlock setPhasor(int index, double magnitude, double angleRad) {
        magnitudes[index] = magnitude;
        angles[index] = angleRad;
        return this;
    }

    public PmuBlock setFrequency(double hz, double hzPerSecond) {
        frequencyHz = hz;
        rocof = hzPerSecond;
        return this;
    }

    public PmuBlock setAnalog(int index, double value) {
        analogs[index] = value;
        return this;
    }

    Pmu pmu() {
        return pmu;
    }

    int stat() {
        return stat;
    }

    double magnitude(int index) {
        return magnitudes[index];
    }

    double angle(int index) {
        return angles[index];
    }

    double frequencyHz() {
        return frequencyHz;
    }

    double rocof() {
        return rocof;
    }

    double analog(int index) {
        return analogs[index];
    }

    int digital(int index) {
        return digitals[index];
    }

    /** A concentrator's unconnected input: all zeros, with the 65.536 Hz that 0 Hz wraps to as a 16-bit deviation. */
    boolean isIdle() {
        for (double magnitude : magnitudes) {
            if (magnitude != 0) {
                return false;
            }
        }
        return Math.abs(frequencyHz - 65.536) < HZ_PER_COUNT / 2;
    }

    void read(ByteBuffer in) {
        Format format = pmu.format();
        stat = in.getChar();
        for (int i = 0; i < magnitudes.length; i++) {
            readPhasor(in, i);
        }
        frequencyHz = format.floatFrequency() ? in.getFloat() : pmu.nominalHz() + count(in) * HZ_PER_COUNT;
        rocof = format.floatFrequency() ? in.getFloat() : count(in) * HZ_PER_SECOND_PER_COUNT;
        for (int i = 0; i < analogs.length; i++) {
            AnalogChannel channel = pmu.analogs().get(i);
            analogs[i] = number(in, format.floatAnalogs()) * channel.scale() + channel.offset();
        }
        for (int i = 0; i < digitals.length; i++) {
            digitals[i] = in.getChar();
        }
    }

    private void readPhasor(ByteBuffer in, int index) {
        boolean floats = pmu.format().floatPhasors();
        double magnitude;
        double angle;
        if (pmu.format().polar()) {
            magnitude = floats ? in.getFloat() : (double) in.getChar();
            angle = floats ? in.getFloat() : count(in) * RAD_PER_COUNT;
        } else {
            double real = number(in, floats);
            double imaginary = number(in, floats);
            magnitude = Math.hypot(real, imaginary);
            angle = Math.atan2(imaginary, real);
        }
        PhasorChannel channel = pmu.phasors().get(index);
        if (Double.isNaN(magnitude) || Double.isNaN(angle)) {
            setPhasor(index, Double.NaN, Double.NaN);
        } else {
            setPhasor(index, magnitude * channel.scale(), angle - channel.angleOffsetRad());
        }
    }

    void write(ByteBuffer out) {
        Format format = pmu.format();
        out.putShort((short) stat);
        for (int i = 0; i < magnitudes.length; i++) {
            writePhasor(out, i);
        }
        if (format.floatFrequency()) {
            out.putFloat((float) frequencyHz).putFloat((float) rocof);
        } else {
            putNumber(out, false, (frequencyHz - pmu.nominalHz()) / HZ_PER_COUNT);
            putNumber(out, false, rocof / HZ_PER_SECOND_PER_COUNT);
        }
        for (int i = 0; i < analogs.length; i++) {
            AnalogChannel channel = pmu.analogs().get(i);
            putNumber(out, format.floatAnalogs(), (analogs[i] - channel.offset()) / channel.scale());
        }
        for (int word : digitals) {
            out.putShort((short) word);
        }
    }

    private void writePhasor(ByteBuffer out, int index) {
        PhasorChannel channel = pmu.phasors().get(index);
        boolean floats = pmu.format().floatPhasors();
        double magnitude = magnitudes[index] / channel.scale();
        double angle = Math.IEEEremainder(angles[index] + channel.angleOffsetRad(), 2 * Math.PI);
        if (!pmu.format().polar()) {
            putNumber(out, floats, magnitude * Math.cos(angle));
            putNumber(out, floats, magnitude * Math.sin(angle));
        } else if (floats) {
            out.putFloat((float) magnitude).putFloat((float) angle);
        } else {
            boolean fits = magnitude >= 0 && magnitude <= 0xFFFF;
            out.putShort(fits ? (short) Math.round(magnitude) : MISSING);
            putNumber(out, false, fits ? angle / RAD_PER_COUNT : Double.NaN);
        }
    }

    private static double number(ByteBuffer in, boolean isFloat) {
        return isFloat ? in.getFloat() : count(in);
    }

    private static double count(ByteBuffer in) {
        short count = in.getShort();
        return count == MISSING ? Double.NaN : count;
    }

    /** What 16 bits cannot hold is sent as missing, since a clipped value would pass for a true one. */
    private static void putNumber(ByteBuffer out, boolean asFloat, double value) {
        if (asFloat) {
            out.putFloat((float) value);
        } else {
            out.putShort(Math.abs(value) <= Short.MAX_VALUE ? (short) Math.round(value) : MISSING);
        }
    }
}
