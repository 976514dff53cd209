package io.rotorstream.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.Fleets;
import io.rotorstream.formats.recording.Readout;
import io.rotorstream.schemas.Frame;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTimeTest extends CsvCase {
    private static final Fleet BERLIN = Fleets.of("id: G1, zone: Europe/Berlin");

    private static String table(Stream<String> times) {
        return times.map(time -> '"' + time + "\",G1,1,30,0.8,10\n").collect(Collectors.joining("", HEADER, ""));
    }

    private static String table(String... times) {
        return table(Stream.of(times));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-21T13:05:55.25Z",
                "2026-03-21 14:05:55.250",
                "2026-03-21T08:05:55.25-05:00",
                "2026-03-21 18:35:55.25 +0530",
                "2026-03-21 13:05:55.25 UTC",
                "2026-03-21 15:05:55.25 GMT+2",
                "2026-03-21T09:05:55.25[America/New_York]",
                "2026/03/21 14:05:55:250",
                "21.03.2026 14:05:55,250",
                "21.3.26 14.05.55,25",
                "3/21/2026 2:05:55.25 PM",
                "21/03/2026 14:05:55.249999999",
                "21-Mar-26 14:05:55.25",
                "Saturday, March 21st, 2026 2:05:55.25 p.m.",
                "21-mar-2026 14:05:55,25",
                "21 marzo 2026 14:05:55.25",
                "21. März 2026 14:05:55,25",
                "Sat Mar 21 14:05:55.25 2026",
                "20260321T130555.25Z",
                "2026年3月21日 14:05:55.25",
                "1774098355.25",
                "1774098355250",
                "1774098355250000",
                "1774098355249999969"
            })
    void readsEverySpellingOfOneInstant(String time) throws IOException {
        assertThat(read(table(time), BERLIN).times()).containsExactly("2026-03-21T13:05:55.250000Z");
    }

    @Test
    void secondsStaySeconds() throws IOException {
        assertThat(read(table("-0.5", "1e-2"), BERLIN).times()).containsExactly("-0.500000", "0.010000");
        assertThat(read(table("20", "40").replace("time", "time (ms)"), BERLIN).times())
                .containsExactly("0.020000", "0.040000");
        assertThat(read(table("01:00:00.5"), BERLIN).times()).containsExactly("3600.500000");
    }

    @Test
    void aSpreadsheetsDaysAreLocalTime() throws IOException {
        String days = table(
                IntStream.range(0, 30).mapToObj(i -> String.format(Locale.ROOT, "%.10f", 46102.5 + i / 30.0 / 86400)));
        assertThat(read(days, BERLIN).times()).startsWith("2026-03-21T11:00:00.000000Z", "2026-03-21T11:00:00.033333Z");
    }

    @Test
    void joinsADateAndATimeAndPrefersUtc() throws IOException {
        String values = "v_pu,v_deg,i_pu,i_deg\n";
        assertThat(read("Date,Time," + values + "21.03.2026,14:05:55.25,1,30,0.8,10", BERLIN)
                        .times())
                .containsExactly("2026-03-21T13:05:55.250000Z");
        assertThat(read("Time,Time (UTC)," + values + "2026-10-25 02:30:00,2026-10-25 01:30:00,1,30,0.8,10", BERLIN)
                        .times())
                .containsExactly("2026-10-25T01:30:00.000000Z");
    }

    @Test
    void asksWhatTheFileLeavesOpen() {
        assertRefused(table("2026-03-21 14:05:55"), TWO, "line 2", "no time zone", "defaults.zone");
        assertRefused(table("03/04/2026 14:05:55"), BERLIN, "2026-04-03 or 2026-03-04", "date_order");
        assertRefused(table("26-03-21 14:05:55"), BERLIN, "year_first");
        assertRefused(table("2026-10-25 02:30:00"), BERLIN, "came twice", "+02:00", "+01:00");
        assertRefused(table("2026-03-29 02:30:00"), BERLIN, "clocks skip");
        assertRefused(table("23:59:59.9", "00:00:00.0"), BERLIN, "midnight");
    }

    @Test
    void theOrderOfDayAndMonthComesFromASettingOrFromAnywhereInTheFile() throws IOException {
        Stream<String> overMidnight = IntStream.range(0, 1210)
                .mapToObj(i -> (i < 1200 ? "04/12/2026 23:59:" : "04/13/2026 00:00:")
                        + "%02d.%02d".formatted(i / 50, i % 50 * 2));

        assertThat(read(table(overMidnight), BERLIN).times().get(0)).startsWith("2026-04-12");
        assertThat(read(table("03/04/2026 14:05:55"), Fleets.of("id: G1, zone: UTC, date_order: month_first"))
                        .times())
                .containsExactly("2026-03-04T14:05:55.000000Z");
    }

    @Test
    void clippedTimesAreRefused() {
        String wholeSeconds = IntStream.range(0, 60)
                .mapToObj(i -> "2026-03-21 14:05:0" + i / 30 + ",G1,1," + i + ",0.8,10\n")
                .collect(Collectors.joining("", HEADER, ""));
        assertRefused(wholeSeconds, BERLIN, "lost their last digits");
        assertRefused(table("20:35.0", "20:35.1"), BERLIN, "cannot be recovered");
        assertRefused(table("21.03.2026 14:05"), BERLIN, "cannot be recovered");
    }

    @ParameterizedTest
    @CsvSource({"30, 0.5", "60, 0.5", "120, 0.5", "240, 0.5", "30, 0", "60, 0", "50, 0.5"})
    void timesRoundedOrCutToMillisecondsGoBackOnTheGridAndGapsStay(int rate, double rounding) throws IOException {
        List<Integer> kept =
                IntStream.range(0, 200).filter(i -> i < 70 || i > 99).boxed().toList();
        Readout readout = read(table(kept.stream().map(i -> Math.floor(1000.0 * i / rate + rounding) + "e-3")), BERLIN);
        assertThat(readout.frames())
                .extracting(Frame::getTimeUs)
                .isEqualTo(kept.stream().map(i -> Math.round(1e6 * i / rate)).toList());
    }

    @Test
    void timesOnNoGridAreLeftAlone() throws IOException {
        List<Long> micros = IntStream.range(0, 60)
                .mapToObj(i -> 1000L * (i * 23 + i * i % 7))
                .toList();
        assertThat(read(table(micros.stream().map(time -> time + "e-6")), BERLIN)
                        .frames())
                .extracting(Frame::getTimeUs)
                .isEqualTo(micros);
    }
}
