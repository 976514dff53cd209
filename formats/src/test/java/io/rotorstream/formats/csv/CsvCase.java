package io.rotorstream.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.Fleets;
import io.rotorstream.formats.recording.Readout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** Tests that write a table and read it. */
abstract class CsvCase {
    static final Fleet TWO = Fleets.of("id: G1", "id: G2");
    static final String HEADER = "time,generator,v_pu,v_deg,i_pu,i_deg\n";

    @TempDir
    Path folder;

    Path file(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("r.csv"), bytes);
    }

    Readout read(String text, Fleet fleet) throws IOException {
        return Readout.of(file(text.getBytes(UTF_8)), fleet);
    }

    void assertRefused(String text, Fleet fleet, String... causes) {
        assertThatThrownBy(() -> read(text, fleet))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("r.csv")
                .hasMessageContainingAll(causes);
    }
}
