package io.rotorstream.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import io.rotorstream.formats.fleet.Fleets;
import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.Readout;
import io.rotorstream.formats.recording.SharedSamples;
import io.rotorstream.formats.recording.Timeline;
import io.rotorstream.schemas.Frame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other people's exports, against values read from them independently. */
class PublicExportsTest {
    private final Path files = SharedSamples.folder("csv");

    private static long micros(JsonNode time) {
        return SharedSamples.micros(time.asText() + "Z");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            historian_30fps.csv     | 345   | 500 | 500 | VoltageMag    | VoltageAng   | CurrentMag    | CurrentAng
            micropmu_120fps_sag.csv | 0.48  | 0.2 | 0   | L1-Mag [Vrms] | L1-Ang [Deg] | C1-Mag [Arms] | C1-Ang [Deg]
            micropmu_120fps_pv.csv  | 0.208 | 0.1 | 0   | L1-Mag [Vrms] | L1-Ang [Deg] | C1-Mag [Arms] | C1-Ang [Deg]
            """)
    void readsToTheExpectedValues(
            String name, double kv, double mva, long roundingUs, String v, String vDeg, String i, String iDeg)
            throws IOException {
        JsonNode expected = new ObjectMapper()
                .readTree(files.resolve("expected.json").toFile())
                .get("files")
                .get(name);
        String columns = "v_ln_v: '%s', v_deg: '%s', i_a: '%s', i_deg: '%s'".formatted(v, vDeg, i, iDeg)
                + (name.startsWith("historian") ? ", freq_hz: Frequency, stat: Status" : "");
        Fleet fleet =
                Fleets.of("id: G, zone: UTC, kv: %s, mva: %s, source: {columns: {%s}}".formatted(kv, mva, columns));
        double volts = 1e3 * kv / Math.sqrt(3);
        double amps = 1e6 * mva / 3 / volts;
        Map<String, ToDoubleFunction<Frame>> readings = Map.of(
                v,
                frame -> frame.getVPu() * volts,
                vDeg,
                frame -> Math.toDegrees(frame.getVRad()),
                i,
                frame -> frame.getIPu() * amps,
                iDeg,
                frame -> Math.toDegrees(frame.getIRad()),
                "Frequency",
                Frame::getFreqHz,
                "Active-Power-1 [W]",
                frame -> frame.getVPu() * volts * frame.getIPu() * amps * Math.cos(frame.getVRad() - frame.getIRad()));

        List<Frame> frames = Readout.of(files.resolve(name), fleet).frames();
        Frame last = frames.get(frames.size() - 1);
        Timeline timeline =
                Contents.of(files.resolve(name), warning -> {}).devices().get(0).timeline();

        assertThat(frames).hasSize(expected.get("rows").asInt());
        assertThat(frames.get(0).getTimeUs()).isCloseTo(micros(expected.get("first_time")), within(roundingUs));
        assertThat(last.getTimeUs()).isCloseTo(micros(expected.get("last_time")), within(roundingUs));
        for (JsonNode value : expected.get("values")) {
            ToDoubleFunction<Frame> reading = readings.get(value.get("column").asText());
            assertThat(reading.applyAsDouble(frames.get(0)))
                    .isCloseTo(value.get("first").asDouble(), withinPercentage(1e-4));
            assertThat(reading.applyAsDouble(last)).isCloseTo(value.get("last").asDouble(), withinPercentage(1e-4));
        }
        assertThat(timeline.rate()).isCloseTo(expected.get("rate").asDouble(), within(1e-3));
        assertThat(timeline.gaps()).hasSameSizeAs(expected.get("gaps"));
        for (int gap = 0; gap < timeline.gaps().size(); gap++) {
            JsonNode stated = expected.get("gaps").get(gap);
            assertThat(timeline.gaps().get(gap).missing())
                    .isEqualTo(stated.get("missing_rows").asLong());
            assertThat(timeline.gaps().get(gap).toUs())
                    .isEqualTo(frames.get(stated.get("before_row").asInt()).getTimeUs());
        }
    }

    @Test
    void clippedTimesAreRefused() {
        assertThatThrownBy(() -> Contents.of(files.resolve("rectangular_clipped_times.csv"), warning -> {}))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("cannot be recovered");
    }

    @Test
    void aSpreadsheetExportReadsByTheLinesThatAreSuggestedForIt() {
        Path recording = files.resolve("../../acceptance/cases/historian-export/recording.csv.gz");
        Fleet suggested = Fleets.of(Contents.of(recording, warning -> {}).devices().stream()
                .map(device ->
                        "zone: Europe/Berlin, id: " + device.name() + ", " + String.join(", ", device.suggestion()))
                .toArray(String[]::new));

        Readout readout = Readout.of(recording, FleetFile.read(recording.resolveSibling("fleet.yaml")));

        assertThat(readout.frames())
                .hasSize(722)
                .hasToString(Readout.of(recording, suggested).frames().toString());
        assertThat(readout.times().get(2)).isEqualTo("2026-03-21T13:05:55.033333Z");
        assertThat(readout.frames().get(0).getIPu())
                .isCloseTo(Math.hypot(727.9542, 110.3579) / 900 / (20.0359 / 20), within(1e-12));
        assertThat(readout.warnings()).isEmpty();
    }
}
