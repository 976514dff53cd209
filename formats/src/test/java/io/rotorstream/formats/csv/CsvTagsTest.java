package io.rotorstream.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rotorstream.formats.Fuzzer;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.Fleets;
import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.Readout;
import io.rotorstream.schemas.Frame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Exports with one tag and value in each row. */
class CsvTagsTest extends CsvCase {
    private static final Fleet ONE = Fleets.of("id: G1");
    private static final String CLEAN = HEADER + "0,G1,1.01,10,0.8,-5\n0.02,G1,1.02,11,0.7,-4\n";
    private static final String BY_TIME = """
            Timestamp,Tag,Value,Quality
            0,G1.v_pu,1.01,Good
            0,G1.v_deg,10,Good
            0,G1.i_pu,0.8,Good
            0,G1.i_deg,-5,Good
            0.02,G1.i_deg,-4,Good
            0.02,G1.v_pu,1.02,Good
            0.02,G1.v_deg,11,Good
            0.02,G1.i_pu,0.7,Good
            """;
    private static final String BY_TAG = """
            Archive export
            Point Name;Time;Value;Unit
            U1.VOLT;2026-03-14 10:00:00,00;20,2;kV
            U1.VOLT;2026-03-14 10:00:00,02;20,4;kV
            U1.VOLT.ANG;2026-03-14 10:00:00,00;10,5;deg
            U1.VOLT.ANG;2026-03-14 10:00:00,02;11,5;deg
            U1.P;2026-03-14 10:00:00,00;727,2;MW
            U1.P;2026-03-14 10:00:00,02;734,4;MW
            U1.Q;2026-03-14 10:00:00,00;0;Mvar
            U1.Q;2026-03-14 10:00:00,02;0;Mvar
            """;

    @Test
    void rowsOfOneInstantAreOneFrameAndOverlappingExportsDoNoHarm() throws IOException {
        String clean = read(CLEAN, ONE).frames().toString();

        assertThat(read(BY_TIME, ONE).frames()).hasSize(2).hasToString(clean);
        assertThat(read(BY_TIME + BY_TIME, ONE).frames()).hasToString(clean);
    }

    @Test
    void aFileInOrderOfTagsReadsByTheLinesThatAreSuggestedForIt() throws IOException {
        Contents contents = Contents.of(file(BY_TAG.getBytes(UTF_8)), warning -> {});
        String source = String.join(", ", contents.devices().get(0).suggestion());

        Readout readout = read(BY_TAG, Fleets.of("id: G1, zone: Europe/Berlin, " + source));

        assertThat(readout.times()).containsExactly("2026-03-14T09:00:00.000000Z", "2026-03-14T09:00:00.020000Z");
        Frame last = readout.frames().get(1);
        assertThat(new double[] {last.getVPu(), last.getVRad(), last.getIPu()})
                .containsExactly(new double[] {1.02, Math.toRadians(11.5), 0.8}, within(1e-12));
    }

    @Test
    void aColumnMayNameTheDevice() throws IOException {
        StringBuilder text = new StringBuilder("time,generator,variable,value\n");
        for (String quantity : new String[] {"v_pu", "v_deg", "i_pu", "i_deg"}) {
            text.append("0,G1,%1$s,1.01\n0,G2,%1$s,0.99\n".formatted(quantity));
        }

        assertThat(read(text.toString(), TWO).frames())
                .extracting(frame -> frame.getGenerator() + " " + frame.getVPu())
                .containsExactly("G1 1.01", "G2 0.99");
    }

    @Test
    void aBadOrUnreadableValueIsMissingAndAnUnknownQualityIsTold() throws IOException {
        String text = BY_TIME.replace("1.01,Good", "1.01,Bad: sensor failure")
                .replace("0.7,Good", "0,7,Good")
                .replace("11,Good", "11,192");

        Readout readout = read(text, ONE);

        assertThat(readout.frames()).extracting(Frame::getVPu).containsExactly(Double.NaN, 1.02);
        assertThat(readout.frames()).extracting(Frame::getIPu).containsExactly(0.8, Double.NaN);
        assertThat(String.join("\n", readout.warnings())).contains("line 9: the row has 5 fields", "192");
    }

    @Test
    void twoValuesForOneInstantAreNotChosenBetween() {
        assertRefused(BY_TIME + "0,G1.v_pu,1.0,Good\n", ONE, "line 10", "G1.v_pu", "second, different value");
    }

    @Test
    void aSummaryOfTagsAboveAWideTableIsOnlyATitle() throws IOException {
        assertThat(read("Time,Name,Value\n" + CLEAN, ONE).frames()).hasSize(2);
    }

    @Test
    void refusesWhatIsPastItsLimits() {
        assertRefused(rows(17_000, "0,t%d,1\n"), ONE, "at most 16384 tags");
        assertRefused(rows(8_000, "%1$d,t%1$d,1\n"), ONE, "line 7073", "a column for each tag");
    }

    @Test
    void survivesMutation() throws IOException {
        Fleet fleet = Fleets.of(
                "id: G1, zone: UTC, source: {columns: {v_kv: U1.VOLT, v_deg: U1.VOLT.ANG, p_mw: U1.P, q_mvar: U1.Q}}");
        Fuzzer.run(BY_TAG.getBytes(UTF_8), 150, bytes -> {
            Path file = file(bytes);
            Contents.of(file, warning -> {});
            Readout.of(file, fleet).times();
        });
    }

    private static String rows(int count, String format) {
        return IntStream.range(0, count)
                .mapToObj(format::formatted)
                .collect(Collectors.joining("", "time,tag,value\n", ""));
    }
}
