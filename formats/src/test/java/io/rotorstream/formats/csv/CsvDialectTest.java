package io.rotorstream.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Named.named;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.Fuzzer;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import io.rotorstream.formats.fleet.Fleets;
import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.Readout;
import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.Rejection;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvDialectTest extends CsvCase {
    private static final String ROWS = """
            0.00,G1,1.0125,32.5,0.8125,-24.25
            0.00,G2,0.9975,21.5,0.75,3.5
            0.02,G1,1.0115,32.75,0.8115,-24.5
            """;
    private static final String CLEAN = HEADER + ROWS;

    static Stream<Named<String>> spellings() {
        return Stream.of(
                named("CRLF", CLEAN.replace("\n", "\r\n")),
                named("CR", CLEAN.replace("\n", "\r")),
                named("no last newline, and a DOS end", CLEAN.strip() + "\u001A"),
                named("semicolons and decimal commas", CLEAN.replace(',', ';').replace('.', ',')),
                named("a separator hint", "sep=;\n" + CLEAN.replace(',', ';')),
                named("tabs", CLEAN.replace(',', '\t')),
                named("bars", CLEAN.replace(',', '|')),
                named("aligned by spaces", CLEAN.replace(",", "   ")),
                named("padded", CLEAN.replace(",", " ,\u00A0")),
                named(
                        "quoted decimal commas",
                        CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ',')),
                named("kept as text", CLEAN.replace("G1", "=\"G1\"").replace("G2", "'G2")),
                named("capitals", CLEAN.toUpperCase(Locale.ROOT)),
                named("lower-case ids", CLEAN.toLowerCase(Locale.ROOT)),
                named("units in brackets", "Time (s),Generator,V (pu),V [deg],I (pu),\"I\n(deg)\"\n" + ROWS),
                named("titles", "Export, Block 1,,,,\nRows,3\nRate,50,Units,2\n\n" + CLEAN),
                named(
                        "JSIS's four header rows",
                        HEADER + "T,ID,VPM,VPA,IPM,IPA\ns,,pu,DEG,pu,DEG\nTime,Unit,Bus 1,Bus 1,Out,Out\n" + ROWS),
                named("empty rows and comments", CLEAN.replace("\n", "\n\n,,,,,\n# checked\n")),
                named("joined files", CLEAN.replace("0.02,", "\uFEFF" + HEADER + "0.02,")),
                named("trailing separators", CLEAN.replace("\n", ",\n")),
                named(
                        "a note over two lines",
                        HEADER.replace("\n", ",note\n") + ROWS.replace("\n", ",\"a, \"\"b\"\"\nc\"\n")),
                named("other minuses", CLEAN.replace("-24.25", "24.25-").replace("-24.5", "−2.45E+1")),
                named("wide digits", CLEAN.replace("32.5", "３２.５")));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void anOrdinaryFileReadsLikeACleanOne(String text) throws IOException {
        Readout readout = read(text, TWO);
        assertThat(readout.frames())
                .hasToString(read(CLEAN, TWO).frames().toString())
                .hasSize(3);
        assertThat(readout.rejections()).isEmpty();
    }

    @Test
    void aCleanFileGivesItsValuesAndNoWarning() throws IOException {
        Readout readout = read(CLEAN, TWO);
        assertThat(readout.frames().get(2))
                .hasToString(new Frame(
                                "G1",
                                20_000L,
                                1.0115,
                                Math.toRadians(32.75),
                                0.8115,
                                Math.toRadians(-24.5),
                                Double.NaN,
                                Double.NaN,
                                Double.NaN,
                                Map.of(),
                                false,
                                true)
                        .toString());
        assertThat(readout.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void unicodeNeedsNoSetting(String encoding) throws IOException {
        List<Frame> clean = read(CLEAN, TWO).frames();
        for (String mark : encoding.equals("UTF-32LE") ? List.of("\uFEFF") : List.of("\uFEFF", "")) {
            assertThat(Readout.of(file((mark + CLEAN).getBytes(Charset.forName(encoding))), TWO)
                            .frames())
                    .hasToString(clean.toString());
        }
    }

    @Test
    void aCodePageIsNotGuessedSilently() throws IOException {
        Path file = file(CLEAN.replace("G2", "Г2").getBytes(Charset.forName("cp1251")));
        Fleet stated = FleetFile.parse("f", Fleets.text("encoding: cp1251", "id: G1", "id: Г2"));

        assertThat(Readout.of(file, TWO).warnings().get(0)).contains("windows-1252", "defaults.encoding");
        assertThat(Readout.of(file, stated).frames())
                .extracting(Frame::getGenerator)
                .containsExactly("G1", "Г2", "G1");
    }

    @Test
    void gzipIsToldByContentAndACutOneIsRefused() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(CLEAN.getBytes(UTF_8));
        }
        assertThat(Readout.of(file(packed.toByteArray()), TWO).frames()).hasSize(3);
        assertThatThrownBy(() -> Readout.of(file(Arrays.copyOf(packed.toByteArray(), 40)), TWO))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("cut short");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "NaN", "N/A", "#VALUE!", "#DIV/0!", "-1.#IND", "Non un numero", "I/O Timeout"})
    void aMissingValueIsNeitherZeroNorAMissingFrame(String missing) throws IOException {
        Readout readout = read(CLEAN.replace("0.9975", missing), TWO);
        assertThat(readout.frames()).extracting(Frame::getVPu).containsExactly(1.0125, Double.NaN, 1.0115);
        assertThat(readout.warnings()).singleElement().asString().contains("1 of 3 frames (33%) lack");
    }

    @Test
    void aBadRowIsRejectedWithItsLineAndSpoilsNoOther() throws IOException {
        Readout readout = read(HEADER + """
                0.1,G1,1,2,0.5
                0.2,G1,1,0,2,0.5,3
                0.3,G1,abc,2,0.5,3
                0.4,"G1,1,2,0.5,3
                0.5,G9,1,2,0.5,3
                soon,G1,1,2,0.5,3
                0.7,"G1,1,2,0.5,3
                """ + ROWS, TWO);

        assertThat(readout.frames()).hasSize(3);
        assertThat(readout.rejections())
                .extracting(
                        Rejection::getReason, rejection -> rejection.getDetail().split(";", 2)[0])
                .containsExactly(
                        tuple("undecodable", "line 2: the row has 5 fields, but the header has 6"),
                        tuple("undecodable", "line 3: the row has 7 fields, but the header has 6"),
                        tuple("undecodable", "line 4: in column \"v_pu\", \"abc\" is not a number"),
                        tuple("undecodable", "line 5: the row has 2 fields, but the header has 6"),
                        tuple("unknown_generator", "line 6: the fleet file has no generator \"G9\""),
                        tuple("undecodable", "line 7: the time \"soon\" is not a number"),
                        tuple("undecodable", "line 8: the row has 2 fields, but the header has 6"));
        assertThat(readout.rejections().get(2).getRecord().array())
                .asString(UTF_8)
                .isEqualTo("0.3,G1,abc,2,0.5,3");
    }

    @Test
    void decimalCommasBetweenCommasAreRefused() {
        assertRefused(CLEAN.replace('.', ','), TWO, "line 2", "decimal commas");
    }

    @Test
    void thousandsAreNotTakenForDecimals() throws IOException {
        String header = "time;generator;v_v;v_deg;i_a;i_deg\n";
        Fleet stated = FleetFile.parse("f", Fleets.text("decimal_mark: comma", "id: G1"));

        assertRefused(header + "0;G1;20.000;30;12.990;10\n", TWO, "line 2", "decimal_mark");
        assertThat(read(header + "0;G1;20.000;30;12.990;10\n", stated)
                        .frames()
                        .get(0)
                        .getIPu())
                .isBetween(0.4999, 0.5001);
        assertThat(read(header + "0;G1;20.000;30;12.990,4;10\n", TWO)
                        .frames()
                        .get(0)
                        .getVPu())
                .isBetween(0.9999, 1.0001);
    }

    @Test
    void refusesWhatIsPastItsLimitsOrNoTable() {
        assertRefused(HEADER + "1".repeat(1_100_000), TWO, "line 2", "at most 1000000 characters");
        assertRefused("a,".repeat(17_000), TWO, "at most 16384 columns");
        assertRefused(HEADER, TWO, "no rows");
        assertRefused("", TWO, "empty");
        assertRefused("PK\3\4\24\0\0\0\10\0\0\0!\0", TWO, "workbook");
        assertRefused("Dear all,\nplease find the recording attached.\n", TWO, "not a recording");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"1.%02d", "21.03.2026 14:05:55,%02d3", "Mar 3, 2026 2:05:55.%02d PM +01:00", "46102.58700%02d"})
    void survivesMutation(String time) throws IOException {
        StringBuilder text = new StringBuilder("Export\ntime;generator;v_kv;v_deg;p_mw;q_mvar;stat\n");
        for (int i = 0; i < 12; i++) {
            text.append(time.replace("%02d", "%02d".formatted(2 * i)))
                    .append(";G1;20,0")
                    .append(i)
                    .append(";32,5;\"700,1\";-1.100,5;0x0\n");
        }
        Fleet fleet = Fleets.of("id: G1, zone: Europe/Berlin");
        Fuzzer.run(text.toString().getBytes(UTF_8), 100, bytes -> {
            Path file = file(bytes);
            try {
                Readout.of(file, fleet).times();
            } catch (BadInputException refused) {
                assertThat(refused).hasMessageContaining("r.csv");
            }
            Contents.of(file, warning -> {})
                    .devices()
                    .forEach(device -> device.timeline().gaps());
        });
    }
}
