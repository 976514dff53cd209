package io.rotorstream.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayCommandTest {
    private static final Path EXAMPLES = Path.of(System.getProperty("rotorstream.root"), "examples");
    private static final Path FLEET = EXAMPLES.resolve("fleet.yaml");
    private static final Path RECORDING = EXAMPLES.resolve("recording.csv");

    @TempDir
    Path directory;

    @Test
    void aShuffledAndSoiledRecordingGivesTheEstimatesOfTheCleanOne() throws IOException {
        List<String> rows = new ArrayList<>(Files.readAllLines(RECORDING));
        int frames = rows.size() - 1;
        String row = rows.get(1);
        rows.add(row);
        rows.add(row.replace("G1", "G9"));
        rows.add(row.replaceFirst("^[^,]*", "86400"));
        rows.add(row.replaceFirst("^[^,]*", "soon"));
        Collections.shuffle(rows.subList(1, rows.size()), new Random(1));
        Path clean = directory.resolve("clean");
        Path soiled = directory.resolve("soiled");

        var first = replay(RECORDING, clean);
        var second = replay(Files.write(directory.resolve("soiled.csv"), rows), soiled);

        assertThat(List.of(first.status(), second.status())).as(second.err()).containsOnly(0);
        assertThat(first.out()).contains("Estimates   2,400", "Rejected    0", "Alarms      1 (1 bad_data)");
        assertThat(second.out()).contains("4 (1 duplicate, 1 stray_timestamp, 1 undecodable, 1 unknown_generator)");
        assertThat(Files.readAllLines(clean.resolve("estimates.csv"))).hasSize(1 + frames);
        assertThat(Files.mismatch(clean.resolve("estimates.csv"), soiled.resolve("estimates.csv")))
                .isEqualTo(-1);
        assertThat(soiled.resolve("alarms.csv")).content().contains("G2,bad_data,raised", "G2,bad_data,cleared");
        assertThat(Files.readAllLines(soiled.resolve("rejected.csv"))).hasSize(1 + 4);
        assertThat(soiled.resolve("report.html"))
                .content()
                .contains("Replay of soiled.csv", "2,400", "Bad data", "stray timestamp");
        assertThat(soiled).isDirectoryNotContaining(Files::isDirectory);
    }

    @Test
    void anInterruptedReplayLeavesEarlierResultsAsTheyWere() throws IOException {
        Path earlier = Files.writeString(directory.resolve("estimates.csv"), "earlier");
        try (var replay = Invocation.start("replay", RECORDING, "--fleet", FLEET, "--out", directory)) {
            assertThat(replay.interrupt()).isEqualTo(1);
            assertThat(replay.err()).contains("no results were written");
        }
        try (var files = Files.list(directory)) {
            assertThat(files).containsExactly(earlier);
        }
        assertThat(earlier).hasContent("earlier");
    }

    @Test
    void mistakesAreNamed() throws IOException {
        assertRefused(replay(directory.resolve("absent.csv"), directory), "absent.csv");
        assertRefused(replay(RECORDING, Files.createFile(directory.resolve("taken"))), "taken");
        assertRefused(
                Invocation.run("replay", RECORDING, "--fleet", FLEET, "--out", directory, "--filter", "kalman"),
                "aickf-uci, ekf, iekf");
        assertRefused(
                Invocation.run("replay", RECORDING, "--fleet", FLEET, "--out", directory, "--delay", -1), "--delay");
    }

    private static Invocation replay(Path recording, Path out) {
        return Invocation.run("replay", recording, "--fleet", FLEET, "--out", out);
    }

    private static void assertRefused(Invocation command, String words) {
        assertThat(command.status()).as(command.err()).isEqualTo(2);
        assertThat(command.err()).contains(words).doesNotContain("\tat ");
    }
}
