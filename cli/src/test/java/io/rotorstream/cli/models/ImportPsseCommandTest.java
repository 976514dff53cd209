package io.rotorstream.cli.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.rotorstream.cli.Invocation;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportPsseCommandTest {
    private static final Path SHARED = Path.of(System.getProperty("rotorstream.root"), "../shared");
    private static final Path GRIDS = SHARED.resolve("grids");

    @BeforeEach
    void needsTheSharedFiles() {
        assumeTrue(Files.isDirectory(GRIDS), "the benchmark systems in ../shared are absent");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kundur   | 4  | 4  | skipped: records that a fleet file has no use for: 4 EXDC2, 4 TGOV1, 1 TOGGLE
            ieee14   | 5  | 5  | warning: G2: the raw file's ZX (0.13) should equal Xdpp (0.28)
            ieee39   | 10 | 14 | skipped: G10, G20, G2, G25: the dyr file has no record for it
            ieee68   | 16 | 16 | 1 IEEEST, 8 IEEEX1, 1 SEXS
            npcc     | 48 | 48 | records that a fleet file has no use for
            nordic44 | 80 | 80 | kv is the bus's, and too high for a machine
            """)
    void everyBenchmarkImports(String name, int imported, int machines, String remark) {
        Invocation run = importPsse(name + ".raw", name + ".dyr");

        assertThat(run.status()).isZero();
        assertThat(FleetFile.parse(name, run.out()).units()).hasSize(imported);
        assertThat(run.err()).contains(remark, "Imported " + imported + " of " + machines + " machines.");
    }

    @Test
    void agreesWithAFleetFileThatWasMadeIndependently() {
        Fleet imported = FleetFile.parse(
                "imported", importPsse("ieee68.raw", "ieee68.dyr").out());

        for (Generator expected : FleetFile.read(SHARED.resolve("acceptance/cases/paper-fault/fleet.yaml"))
                .generators()) {
            assertThat(imported.unit(expected.id()).orElseThrow().generator())
                    .usingRecursiveComparison()
                    .ignoringFields("noise")
                    .isEqualTo(expected);
        }
    }

    @Test
    void caseWithNothingToImportAndSwappedFilesAreMistakes(@TempDir Path folder) throws IOException {
        Path classical = Files.writeString(folder.resolve("wscc9.dyr"), "1 'GENCLS' 1 0 0 /\n");
        Invocation nothing = Invocation.run("import-psse", GRIDS.resolve("wscc9.raw"), classical);
        Invocation swapped = importPsse("kundur.dyr", "kundur.raw");

        assertThat(nothing.status()).isEqualTo(2);
        assertThat(nothing.out()).isEmpty();
        assertThat(nothing.err()).contains("skipped: G1: GENCLS with H = 0 is an infinite bus", "no generator of");
        assertThat(swapped.status()).isEqualTo(2);
        assertThat(swapped.err()).contains("kundur.dyr, line 1", "is it a dyr file?");
    }

    private static Invocation importPsse(String raw, String dyr) {
        return Invocation.run("import-psse", GRIDS.resolve(raw), GRIDS.resolve(dyr));
    }
}
