package io.rotorstream.formats.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FleetEditorTest {
    private static final String FLEET = """
            # Überholt 🔧
            defaults: {frequency_hz: 50, mva: 100, kv: 20, model: classical}
            generators:
              - id: A
                parameters: &sheet
                  H: 4.0   # from the maker
                  Xdp: 0.3
              - {id: B, parameters: *sheet}
            """;

    @TempDir
    Path folder;

    private String edited(String text, String id, String name, double value) throws IOException {
        Path file = Files.writeString(folder.resolve("fleet.yaml"), text);
        Fleet wanted = FleetFile.read(file)
                .map(unit -> unit.id().equals(id)
                        ? unit.withParameters(unit.parameters().with(name, value))
                        : unit);
        String edited = FleetEditor.edited(file, wanted).orElseThrow();
        assertThat(FleetFile.parse("edited", edited).generators()).isEqualTo(wanted.generators());
        return edited;
    }

    @Test
    void noChangeKeepsEveryCharacter() throws IOException {
        assertThat(edited(FLEET, "A", "H", 4)).isEqualTo(FLEET);
    }

    @Test
    void aChangeBehindAnAnchorLeavesThoseThatShareIt() throws IOException {
        assertThat(edited(FLEET, "A", "H", 4.5))
                .isEqualTo(FLEET.replace("4.0", "4.5").replace("*sheet", "{<<: *sheet, H: 4}"));
    }

    @Test
    void aChangeAtAnAliasLeavesItsAnchorAndWindowsLineEnds() throws IOException {
        String windows = FLEET.replace("\n", "\r\n");

        assertThat(edited(windows, "B", "H", 4.5)).isEqualTo(windows.replace("*sheet", "{<<: *sheet, H: 4.5}"));
    }

    @Test
    void aParameterThatWasLeftOutIsAdded() throws IOException {
        assertThat(edited(FLEET.replace("*sheet", "{H: 3, Xdp: 0.2}"), "A", "D", 1.5))
                .contains("# from the maker\n      D: 1.5\n      Xdp");
    }
}
