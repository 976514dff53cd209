package io.rotorstream.formats.comtrade;

import static io.rotorstream.formats.comtrade.RecordWriter.ZERO_US;
import static io.rotorstream.formats.recording.SourcedFleet.BASE_AMPS;
import static io.rotorstream.formats.recording.SourcedFleet.BASE_VOLTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.Harvest;
import io.rotorstream.formats.recording.SourcedFleet;
import io.rotorstream.schemas.Frame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PhasorRecordTest {
    private static final String PRIMARY = "1,1,P";

    @TempDir
    Path folder;

    /** Two PMUs in the standard's phasor schema, at 30 frames a second with timestamps rounded to the millisecond. */
    static RecordWriter schema() {
        RecordWriter record = new RecordWriter();
        record.rates = "0\n0,30";
        record.times = RecordWriter.evenly(30, 30);
        record.lastLines = "1000";
        record.secondsPerCount = 1e-3;
        word(record, "TQ_CNT", "T", t -> t > 0.91 ? 0x0F : 0);
        record.analog("NORTH:V1,Pm,,V", 1, PRIMARY, t -> 1.02 * BASE_VOLTS)
                .analog("NORTH:V1,Pa,,Rads", 1e-4, PRIMARY, t -> 0.5)
                .analog("NORTH:I1,Pm,,A", 1, PRIMARY, t -> 0.8 * BASE_AMPS)
                .analog("NORTH:I1,Pa,,deg", 0.01, "100,1,S", t -> Math.toDegrees(0.2))
                .analog("NORTH:Frequency,F,,Hz", 0.002, PRIMARY, t -> 60.1)
                .analog("NORTH:df/dt,dF,,Hz/s", 0.01, PRIMARY, t -> 0);
        word(record, "NORTH_BIT", "S", t -> t > 0.09 && t < 0.11 ? 0x8000 : 0x0800);
        record.analog("SOUTH:V1,+r,,kV", 1e-3, PRIMARY, t -> 1.02e-3 * BASE_VOLTS * Math.cos(0.5))
                .analog("SOUTH:V1,+i,,kV", 1e-3, PRIMARY, t -> 1.02e-3 * BASE_VOLTS * Math.sin(0.5))
                .analog("SOUTH:I1,+r,,A", 1, PRIMARY, t -> 0.8 * BASE_AMPS * Math.cos(0.2))
                .analog("SOUTH:I1,+i,,A", 1, PRIMARY, t -> 0.8 * BASE_AMPS * Math.sin(0.2))
                .analog("SOUTH:Frequency,F,,Hz", 0.002, PRIMARY, t -> 59.9);
        word(record, "SOUTH_BIT", "S", t -> t > 0.19 && t < 0.21 ? 0x2000 : 0);
        return record;
    }

    private static void word(RecordWriter record, String name, String phase, DoubleToIntFunction value) {
        IntStream.range(0, 16)
                .forEach(bit -> record.status(
                        "%s%d,%s%X".formatted(name, bit, phase, bit), t -> (value.applyAsInt(t) >> bit & 1) != 0));
    }

    private static void assertUsual(Frame frame) {
        assertThat(frame.getVPu()).isCloseTo(1.02, within(2e-4));
        assertThat(frame.getVRad()).isCloseTo(0.5, within(2e-4));
        assertThat(frame.getIPu()).isCloseTo(0.8, within(2e-4));
        assertThat(frame.getIRad()).isCloseTo(0.2, within(2e-4));
    }

    @Test
    void thePhasorSchemaGivesEachPmuItsOwnFrequencyAndStat() throws IOException {
        Harvest out = Harvest.of(
                schema().write(folder), SourcedFleet.of("pmu: NORTH", "voltage: 'SOUTH:V1', current: 'SOUTH:I1'"));
        assertThat(out.frames()).hasSize(60);
        for (int row = 0; row < 30; row++) {
            Frame north = out.frames().get(2 * row);
            Frame south = out.frames().get(2 * row + 1);
            assertThat(south.getTimeUs()).isEqualTo(ZERO_US + Math.round(row * 1e6 / 30));
            assertUsual(south);
            assertThat(south.getFreqHz()).isCloseTo(59.9, within(1e-3));
            assertThat(south.getClockUnlocked()).isEqualTo(row == 6 || row >= 28);
            assertThat(north.getClockUnlocked()).isEqualTo(row >= 28);
            if (row == 3) {
                assertThat(List.of(north.getVPu(), north.getIPu())).allMatch(value -> value.isNaN());
            } else {
                assertUsual(north);
                assertThat(north.getFreqHz()).isCloseTo(60.1, within(1e-3));
            }
        }
    }

    @Test
    void aRelaysMagnitudesAndAnglesAmongWaveformsGiveOneFrameACycle() throws IOException {
        RecordWriter record = RecordWriter.machine()
                .analog("VA Mag,,,V", 1, PRIMARY, t -> 1.02 * BASE_VOLTS)
                .analog("Ig,,,A", 1, PRIMARY, t -> 0.8 * BASE_AMPS)
                .analog("VA Ang,,,°", 0.01, PRIMARY, t -> Math.toDegrees(0.5))
                .analog("Ig Angle,,,degrees", 0.02, PRIMARY, t -> Math.toDegrees(0.2) - 360);
        Path file = record.write(folder);
        assertThat(Harvest.of(file, SourcedFleet.of("voltage: VA Mag, current: Ig"))
                        .frames())
                .hasSize(30)
                .allSatisfy(PhasorRecordTest::assertUsual);
        assertThat(Contents.of(file, warning -> {}).devices().get(0).channels())
                .extracting(Contents.Channel::description)
                .anyMatch(text -> text.startsWith("voltage waveform") && text.endsWith("secondary with ratio 166.67"))
                .contains("voltage phasor, 11780 to 11780");
    }
}
