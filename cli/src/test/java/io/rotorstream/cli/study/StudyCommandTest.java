package io.rotorstream.cli.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.cli.Invocation;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyCommandTest {
    @TempDir
    Path folder;

    @Test
    void anUnknownStudyGetsTheListOfThem() {
        Invocation run = Invocation.run("study", "windtunel", "--out", folder.resolve("out"));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("windtunel", "wind-tunnel, ");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aMisspeltFolderOfGridsIsNotTakenForNone() {
        Invocation run = Invocation.run("study", "bad-data", "--out", folder, "--grids", folder.resolve("girds"));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("girds is not a folder");
    }
}
