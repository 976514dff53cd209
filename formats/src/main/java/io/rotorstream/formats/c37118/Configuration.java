package io.rotorstream.formats.c37118;

import io.rotorstream.formats.recording.ChannelNames;
import io.rotorstream.formats.recording.ChannelNames.Quantity;
import java.util.ArrayList;
import java.util.List;

/**
 * The layout of a stream's data messages.
 *
 * @param timeBase counts in a second, at most 16,777,215
 * @param dataRate messages a second or, if negative, seconds a message
 */
public record Configuration(int streamId, int timeBase, int dataRate, List<Pmu> pmus) {
    public Configuration {
        pmus = List.copyOf(pmus);
    }

    /** 0 where the device states no rate. */
    public double framesPerSecond() {
        return dataRate < 0 ? -1.0 / dataRate : dataRate;
    }

    int dataMessageBytes() {
        return Message.MIN_BYTES + pmus.stream().mapToInt(Pmu::blockBytes).sum();
    }

    /**
     * One PMU's block in a data message.
     *
     * @param nominalHz 50 or 60
     * @param changeCount CFGCNT, which the device raises when its configuration changes
     */
    public record Pmu(
            String station,
            int id,
            Format format,
            List<PhasorChannel> phasors,
            List<AnalogChannel> analogs,
            int digitalWords,
            int nominalHz,
            int changeCount) {
        public Pmu {
            phasors = List.copyOf(phasors);
            analogs = List.copyOf(analogs);
        }

        /** The phasors, then the analog channels. */
        ChannelNames channelNames() {
            List<String> names = new ArrayList<>();
            List<Quantity> quantities = new ArrayList<>();
            for (PhasorChannel phasor : phasors) {
                names.add(phasor.name());
                quantities.add(phasor.current() ? Quantity.CURRENT : Quantity.VOLTAGE);
            }
            for (AnalogChannel analog : analogs) {
                names.add(analog.name());
                quantities.add(Quantity.OTHER);
            }
            return new ChannelNames(names, quantities);
        }

        int blockBytes() {
            return 2
                    + phasors.size() * (format.floatPhasors() ? 8 : 4)
                    + (format.floatFrequency() ? 8 : 4)
                    + analogs.size() * (format.floatAnalogs() ? 4 : 2)
                    + digitalWords * 2;
        }
    }

    /** How a block writes its numbers: as 32-bit floats or as 16-bit integers. */
    public record Format(boolean polar, boolean floatPhasors, boolean floatAnalogs, boolean floatFrequency) {
        public static final Format POLAR_FLOAT = new Format(true, true, true, true);

        static Format of(int bits) {
            return new Format((bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0, (bits & 8) != 0);
        }

        int bits() {
            return (polar ? 1 : 0) | (floatPhasors ? 2 : 0) | (floatAnalogs ? 4 : 0) | (floatFrequency ? 8 : 0);
        }
    }

    /**
     * A phasor, which is {@code scale} times what is sent, turned back by {@code angleOffsetRad}.
     *
     * @param scale volts or amperes a count; CFG-2 can state it only for integers, and no offset
     */
    public record PhasorChannel(String name, boolean current, double scale, double angleOffsetRad) {
        /** A voltage sent as floats in volts. */
        public static PhasorChannel volts(String name) {
            return new PhasorChannel(name, false, 1, 0);
        }

        /** A current sent as floats in amperes. */
        public static PhasorChannel amperes(String name) {
            return new PhasorChannel(name, true, 1, 0);
        }
    }

    /** A value that is {@code scale} times what is sent, plus {@code offset}. Only CFG-3 can state the two. */
    public record AnalogChannel(String name, double scale, double offset) {
        public static AnalogChannel unscaled(String name) {
            return new AnalogChannel(name, 1, 0);
        }
    }
}
