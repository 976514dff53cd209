package io.rotorstream.cli.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingCommandsTest {
    private static final String FLEET = """
            generators:
              - {id: G1, frequency_hz: 50, model: gensal, mva: 100, kv: 10, %s
                 parameters: {H: 4, Xd: 1, Xq: 0.7, Xdp: 0.3, Xdpp: 0.2, Xqpp: 0.2, Xl: 0.1, Td0p: 6, Td0pp: 0.05, Tq0pp: 0.1},
                 source: {columns: {time: Zeit, v_kv: "U [kV]", v_deg: "Winkel U [°]", p_mw: "P [MW]", q_mvar: "Q [Mvar]"}}}
            """;

    @TempDir
    Path folder;

    private Path recording;

    @BeforeEach
    void export() throws IOException {
        recording = Files.writeString(folder.resolve("export.csv"), """
                Zeit;U [kV];Winkel U [°];P [MW];Q [Mvar]
                21.03.2026 14:00:00,020;10,0;31;80;0
                21.03.2026 14:00:00,000;10,0;30;80;0
                21.03.2026 14:00:00,040;10,0;kaputt;80;0
                21.03.2026 14:00:00,200;10,0;32;0;50
                """);
    }

    private Invocation convert(String keys) throws IOException {
        return Invocation.run(
                "convert",
                recording,
                "--fleet",
                Files.writeString(folder.resolve("fleet.yaml"), FLEET.formatted(keys)));
    }

    @Test
    void convertPrintsPerUnitInOrderAndSaysWhatItLeftOut() throws IOException {
        Invocation convert = convert("zone: Europe/Berlin,");

        assertThat(convert.status()).isZero();
        assertThat(convert.out()).isEqualTo("""
                time,generator,v_pu,v_deg,i_pu,i_deg,freq_hz,efd_pu,tm_pu,stat
                2026-03-21T13:00:00.000000Z,G1,1,30,0.8,30,,,,
                2026-03-21T13:00:00.020000Z,G1,1,31,0.8,31,,,,
                2026-03-21T13:00:00.200000Z,G1,1,32,0.5,-58,,,,
                """);
        assertThat(convert.err()).contains("left out: line 4", "kaputt");
    }

    @Test
    void convertPrintsNothingOfAFileThatItRefuses() throws IOException {
        Invocation convert = convert("");

        assertThat(convert.status()).isEqualTo(2);
        assertThat(convert.out()).isEmpty();
        assertThat(convert.err()).contains("export.csv, line 2", "defaults.zone");
    }

    @Test
    void inspectNeedsNoFleetFile() {
        assertThat(Invocation.run("inspect", recording).out())
                .contains(
                        "semicolons and decimal commas",
                        "state no zone",
                        "4, 50 a second",
                        "1, with 7 missing",
                        "2026-03-21T14:00:00.040000 to 2026-03-21T14:00:00.200000 (0.16 s)",
                        "source: {columns: {time: Zeit, v_kv: \"U [kV]\", v_deg: \"Winkel U [°]\"}}");
    }
}
