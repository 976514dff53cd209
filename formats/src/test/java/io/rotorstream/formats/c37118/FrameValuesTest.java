package io.rotorstream.formats.c37118;

import static io.rotorstream.formats.c37118.Configuration.PhasorChannel.amperes;
import static io.rotorstream.formats.c37118.Configuration.PhasorChannel.volts;
import static io.rotorstream.formats.recording.SourcedFleet.BASE_VOLTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rotorstream.formats.c37118.Configuration.AnalogChannel;
import io.rotorstream.formats.c37118.Configuration.Format;
import io.rotorstream.formats.c37118.Configuration.PhasorChannel;
import io.rotorstream.formats.c37118.Configuration.Pmu;
import io.rotorstream.schemas.Frame;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FrameValuesTest {
    private static final double THIRD = 2 * Math.PI / 3;

    static IntStream formatBits() {
        return IntStream.range(0, 16);
    }

    static void assertUsual(Frame frame) {
        assertThat(frame.getVPu()).isCloseTo(1.02, within(1e-4));
        assertThat(frame.getVRad()).isCloseTo(0.5, within(1e-4));
        assertThat(frame.getIPu()).isCloseTo(0.8, within(1e-4));
        assertThat(frame.getIRad()).isCloseTo(0.2, within(1e-4));
    }

    private static Frame decode(Device device, String source) {
        return new Decoding(source).feed(device.cfg2(), device.data(0)).last();
    }

    /** The polar magnitudes here are beyond 32,767 counts, so they must be read unsigned. */
    private static Device inFormat(int bits) {
        Format format = Format.of(bits);
        double step = format.floatPhasors() ? 1 : format.polar() ? 0.25 : 0.5;
        return Device.with(
                format,
                new PhasorChannel("V1", false, step, 0),
                new PhasorChannel("I1", true, format.floatPhasors() ? 1 : 2 * step, 0));
    }

    @ParameterizedTest
    @MethodSource("formatBits")
    void everyNumberFormatGivesTheSameFrame(int bits) {
        Frame frame = decode(inFormat(bits), Device.SOURCE);
        assertUsual(frame);
        assertThat(frame.getFreqHz()).isCloseTo(60.025, within(1e-5));
        assertThat(frame.getEfdPu()).isNaN();
    }

    @ParameterizedTest
    @MethodSource("formatBits")
    void fillersAreMissingAndSpareTheOtherPhasor(int bits) {
        Device device = inFormat(bits);
        device.block.setPhasor(0, Double.NaN, Double.NaN).setFrequency(Double.NaN, 0);
        Frame frame = decode(device, Device.SOURCE);
        assertThat(List.of(frame.getVPu(), frame.getVRad(), frame.getFreqHz())).allMatch(value -> value.isNaN());
        assertThat(frame.getIPu()).isCloseTo(0.8, within(1e-4));
    }

    @Test
    void cfg3ScalesAndTurnsPhasorsAndScalesAnalogs() {
        String station = "Kraftwerk Süd, Block 1, Generatorableitung";
        Device device = new Device(
                7,
                new Pmu(
                        station,
                        41,
                        new Format(true, true, false, true),
                        List.of(new PhasorChannel("V1", false, 166.7, 0.3), new PhasorChannel("I1", true, 6200, -3)),
                        List.of(new AnalogChannel("field", 0.1, -50), AnalogChannel.unscaled("shaft")),
                        2,
                        60,
                        0));
        device.block.setAnalog(0, 400).setAnalog(1, 720);
        Decoding decoding = new Decoding("pmu: '" + station + "', efd: {channel: field, scale: 0.005},"
                + " tm: {channel: shaft, scale: 0.001, offset: 0.08}");
        device.encoder.configuration3(Device.START_US, 50).forEach(decoding::feed);
        Frame frame = decoding.feed(device.data(0)).last();
        assertUsual(frame);
        assertThat(frame.getEfdPu()).isCloseTo(2, within(1e-6));
        assertThat(frame.getTmPu()).isCloseTo(0.8, within(1e-6));
    }

    @Test
    void threePhasesGiveThePositiveSequenceAlone() {
        Device device = Device.with(Format.POLAR_FLOAT, volts("VA"), volts("VB"), volts("VC"), amperes("I1"));
        for (int phase = 0; phase < 3; phase++) {
            double real = 1.02 * Math.cos(0.5 - phase * THIRD) + 0.1 * Math.cos(1 + phase * THIRD) + 0.05;
            double imaginary = 1.02 * Math.sin(0.5 - phase * THIRD) + 0.1 * Math.sin(1 + phase * THIRD);
            device.block.setPhasor(phase, BASE_VOLTS * Math.hypot(real, imaginary), Math.atan2(imaginary, real));
        }
        assertUsual(decode(device, "pmu: UNIT, voltage: [VA, VB, VC], current: I1"));
        assertThat(new Decoding("pmu: UNIT, voltage: [VA, VC, VB], current: I1")
                        .feed(device.cfg2(), device.data(0, 20))
                        .out
                        .warnings())
                .singleElement()
                .asString()
                .contains("source.voltage of G1 cancel out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"[VAB, VBC, VCA]", "[VCA, VAB, VBC]", "[VAB, VBC]", "[VCA, VBC]", "VAB", "VBC"})
    void lineToLineVoltagesAreBroughtToNeutral(String channels) {
        Device device = Device.with(Format.POLAR_FLOAT, volts("VAB"), volts("VBC"), volts("VCA"), amperes("I1"));
        for (int pair = 0; pair < 3; pair++) {
            device.block.setPhasor(pair, 1.02 * 20e3, 0.5 + Math.PI / 6 - pair * THIRD);
        }
        assertUsual(decode(device, "pmu: UNIT, current: I1, voltage: " + channels));
    }

    @ParameterizedTest
    @CsvSource({
        "0x0000, 0, true, false",
        "0x0800, 0, true, false",
        "0x0200, 0, true, false",
        "0x0080, 4, true, false",
        "0x4000, 0, false, false",
        "0x8000, 0, false, false",
        "0x2000, 0, true, true",
        "0x1000, 0, true, true",
        "0x0140, 0, true, true",
        "0x0000, 15, true, true"
    })
    void statAndTimeQualityAreHonoured(int stat, int timeQuality, boolean usable, boolean unlocked) {
        Device device = Device.plain();
        device.block.setStat(stat);
        Decoding decoding = new Decoding(Device.SOURCE).feed(device.cfg2(), device.stamped(1, timeQuality << 24));
        assertThat(Double.isFinite(decoding.last().getVPu())).isEqualTo(usable);
        assertThat(Double.isFinite(decoding.last().getFreqHz())).isEqualTo(usable);
        assertThat(decoding.last().getClockUnlocked()).isEqualTo(unlocked);
        assertThat(decoding.out.warnings()).hasSize(stat == 0x0200 ? 1 : 0);
    }

    @Test
    void anIdleInputIsMissingButZerosAtAPlausibleFrequencyAreData() {
        Device device = inFormat(3);
        device.block.setPhasor(0, 0, 0).setPhasor(1, 0, 0);
        assertThat(decode(device, Device.SOURCE).getVPu()).isZero();
        device.block.setFrequency(65.536, 0);
        assertThat(decode(device, Device.SOURCE).getVPu()).isNaN();
    }

    @ParameterizedTest
    @ValueSource(strings = {"pmu: 41", "pmu: ' unit'", "voltage: '#1'", "pmu: UNIT, stream_id: 7"})
    void aPmuIsFoundByIdByNameOrAsTheOnlyOne(String source) {
        assertUsual(decode(Device.plain(), source));
    }

    @Test
    void oneGeneratorsWrongSettingsStopNoOther() {
        Device device = Device.plain();
        Decoding decoding = new Decoding(
                        "pmu: UNIT, voltage: V2, current: I1",
                        "pmu: UNIT, voltage: I1, current: V1",
                        "pmu: 7",
                        Device.SOURCE)
                .feed(device.cfg2(), device.data(0, 2));
        assertThat(decoding.out.frames()).extracting(Frame::getGenerator).containsExactly("G4", "G4");
        assertThat(decoding.out.rejections()).hasSize(4);
        assertThat(decoding.out.warnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("G1", "no channel \"V2\"", "did you mean \"V1\""),
                        second -> assertThat(second).contains("G2", "does not give as a voltage"),
                        third -> assertThat(third).contains("no PMU \"7\" for G3", "\"UNIT\""));
    }

    @Test
    void aChoiceOfChannelsIsNeverGuessed() {
        Device device = Device.with(Format.POLAR_FLOAT, volts("V1"), volts("V1"), amperes("I1"));
        Decoding decoding = new Decoding("pmu: UNIT", Device.SOURCE).feed(device.cfg2(), device.data(0));
        assertThat(decoding.out.frames()).isEmpty();
        assertThat(decoding.out.warnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("set source.voltage"),
                        second -> assertThat(second).contains("by its position: \"#1\", \"#2\""));
    }
}
