package io.rotorstream.formats.recording;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.AnalogChannel;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.formats.recording.ChannelNames.Quantity;
import io.rotorstream.formats.text.Names;
import io.rotorstream.schemas.Frame;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes one generator's frames from a device's channels, as its {@code source} settings say. */
public final class ChannelMap {
    /** No fault leaves so little positive sequence for so long; phases in the wrong order do. */
    private static final int FRAMES_TO_SUSPECT_ORDER = 10;

    private final Unit unit;
    private final ChannelNames channels;
    private final Consumer<String> warnings;
    private final FrameConverter converter;
    private final PhasorInput voltage;
    private final PhasorInput current;
    private final @Nullable AnalogInput efd;
    private final @Nullable AnalogInput tm;

    /** @throws BadInputException with the cause alone, if the settings do not fit the channels */
    public ChannelMap(Unit unit, ChannelNames channels, Consumer<String> warnings) {
        this.unit = unit;
        this.channels = channels;
        this.warnings = warnings;
        converter = new FrameConverter(unit);
        voltage = new PhasorInput(Quantity.VOLTAGE, unit.source().voltage(), converter.baseVolts());
        current = new PhasorInput(Quantity.CURRENT, unit.source().current(), converter.baseAmps());
        efd = analog(unit.source().efd());
        tm = analog(unit.source().tm());
    }

    public List<Integer> voltageChannels() {
        return voltage.sequence.channels();
    }

    public List<Integer> currentChannels() {
        return current.sequence.channels();
    }

    public List<Integer> analogChannels() {
        return Stream.of(efd, tm)
                .flatMap(Stream::ofNullable)
                .map(AnalogInput::channel)
                .toList();
    }

    /**
     * The frame, without its frequency.
     *
     * @param phasors by channel, in primary volts and amperes
     * @param analogs by channel, in the device's units
     */
    public Frame frame(long timeUs, IntFunction<Phasor> phasors, IntToDoubleFunction analogs) {
        Frame frame = converter.fromVoltsAndAmps(timeUs, voltage.read(phasors), current.read(phasors));
        frame.setEfdPu(efd == null ? Double.NaN : efd.read(analogs));
        frame.setTmPu(tm == null ? Double.NaN : tm.read(analogs));
        return frame;
    }

    /** A frame whose values must not be used. */
    public Frame missing(long timeUs) {
        return converter.fromPerUnit(timeUs, Phasor.MISSING, Phasor.MISSING);
    }

    private @Nullable AnalogInput analog(@Nullable AnalogChannel setting) {
        return setting == null ? null : new AnalogInput(channels.find(setting.channel()), setting);
    }

    private record AnalogInput(int channel, AnalogChannel setting) {
        double read(IntToDoubleFunction analogs) {
            return setting.perUnit(analogs.applyAsDouble(channel));
        }
    }

    private final class PhasorInput {
        private final String setting;
        private final double base;
        private final PositiveSequence sequence;
        private int cancellingFrames;

        PhasorInput(Quantity quantity, List<String> wanted, double base) {
            this.setting = "source." + label(quantity);
            this.base = base;
            List<Integer> chosen = wanted.isEmpty()
                    ? onlyCandidate(quantity)
                    : wanted.stream().map(channels::find).toList();
            List<String> names = chosen.stream().map(channels::name).toList();
            for (int channel : chosen) {
                if (channels.quantity(channel) != quantity) {
                    throw new BadInputException(setting + " names " + Names.quoted(channels.name(channel))
                            + ", which its device does not give as a " + label(quantity));
                }
            }
            if (chosen.stream().distinct().count() < chosen.size()) {
                throw new BadInputException(setting + " names one channel twice");
            }
            if (wanted.isEmpty()) {
                warnings.accept(unit.id() + " has no " + setting + ", so it is read from " + Names.listed(names));
            }
            sequence = new PositiveSequence(chosen, names);
        }

        private List<Integer> onlyCandidate(Quantity quantity) {
            List<List<Integer>> candidates = channels.candidates(quantity);
            if (candidates.size() == 1) {
                return candidates.get(0);
            }
            List<String> likeliest = channels.suggest(quantity);
            throw new BadInputException(
                    likeliest.isEmpty()
                            ? "there is no " + label(quantity) + " channel"
                            : "set " + setting + " in the fleet file, perhaps to " + Names.listed(likeliest));
        }

        Phasor read(IntFunction<Phasor> phasors) {
            Phasor positive = sequence.of(phasors);
            if (cancellingFrames < FRAMES_TO_SUSPECT_ORDER) {
                double first = phasors.apply(sequence.channels().get(0)).magnitude();
                cancellingFrames = first > 0.2 * base && positive.magnitude() < 0.1 * first ? cancellingFrames + 1 : 0;
                if (cancellingFrames == FRAMES_TO_SUSPECT_ORDER) {
                    warnings.accept("the phases in " + setting + " of " + unit.id()
                            + " cancel out. List them in the order in which they peak");
                }
            }
            return positive;
        }
    }

    private static String label(Quantity quantity) {
        return quantity.name().toLowerCase(Locale.ROOT);
    }
}
