package io.rotorstream.formats.psse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.rotorstream.formats.Fuzzer;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A damaged case is refused clearly, or imports as a fleet file that is then accepted. */
class PsseFuzzTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {33, 35})
    void damagedRaw(int revision) throws IOException {
        Path dyr = Files.writeString(folder.resolve("case.dyr"), Cases.DYR);
        Fuzzer.run(
                Cases.raw(revision).getBytes(UTF_8),
                500,
                input -> importAndReadBack(Files.write(folder.resolve("case.raw"), input), dyr));
    }

    @Test
    void damagedDyr() throws IOException {
        Path raw = Files.writeString(folder.resolve("case.raw"), Cases.raw(33));
        Fuzzer.run(
                (Cases.DYR + "3 'GENCLS' 1 3 0 /\n").getBytes(UTF_8),
                500,
                input -> importAndReadBack(raw, Files.write(folder.resolve("case.dyr"), input)));
    }

    private static void importAndReadBack(Path raw, Path dyr) {
        Fleet fleet = PsseImport.of(PsseCase.read(raw, dyr), true).fleet();
        if (!fleet.units().isEmpty()) {
            String text = FleetFile.format(fleet);
            assertThatCode(() -> FleetFile.parse("fleet", text)).as(text).doesNotThrowAnyException();
        }
    }
}
