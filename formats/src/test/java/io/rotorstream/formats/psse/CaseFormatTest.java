package io.rotorstream.formats.psse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleets;
import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CaseFormatTest {
    @TempDir
    Path folder;

    private Contents contentsOf(String text) throws IOException {
        return Contents.of(Files.writeString(folder.resolve("file"), text), warning -> {});
    }

    @ParameterizedTest
    @ValueSource(ints = {32, 35})
    void aRawFileIsDescribedAndIsNoRecording(int revision) throws IOException {
        Contents contents = contentsOf(Cases.raw(revision));

        assertThat(contents.format()).isEqualTo("PSS/E raw file");
        assertThat(String.join(" ", contents.notes())).contains("100 MVA and 50 Hz", "4 buses", "2 of 2 generators");
        assertThatThrownBy(() -> Recording.open(folder.resolve("file"), Fleets.of("id: G1"), warning -> {}))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("import-psse");
    }

    @Test
    void aDyrFilesModelsAreCounted() throws IOException {
        Contents contents = contentsOf("1 'SEXS' 1 0.1 10 /\n1 'GENCLS' 1 3 0 /\n2,'GENCLS',1,\n4,0 /\n");

        assertThat(contents.notes()).contains("Machine models that are imported: 2 GENCLS.", "Other models: 1 SEXS.");
    }

    @Test
    void aTableThatBeginsLikeARawFileIsATable() throws IOException {
        assertThat(contentsOf("0,100,33,0,1,60\n1,100,34,0,1,60\n").format()).startsWith("CSV");
    }
}
