package io.rotorstream.formats.recording;

import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.formats.fleet.Fleets;
import io.rotorstream.schemas.Frame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SortedRecordingTest {
    private static final int TWO_FRAMES_A_RUN = 400;

    @TempDir
    Path folder;

    private Readout sorted(List<String> rows, int runBytes) throws IOException {
        Path file = Files.writeString(
                folder.resolve("r.csv"), "time,generator,v_pu,v_deg,i_pu,i_deg\n" + String.join("\n", rows));
        Recording recording = Recording.open(file, Fleets.of("id: G1", "id: G2"), warning -> {});
        return Readout.of(SortedRecording.of(recording, progress -> {}, runBytes), List.of());
    }

    @Test
    void neitherTheOrderOfRowsNorSpillingChangesTheResult() throws IOException {
        Random random = new Random(7);
        List<String> rows = new ArrayList<>(List.of("never,G1,1,30,0.8,10"));
        for (int i = 0; i < 600; i++) {
            rows.add((random.nextInt(200) - 50) * 0.25 + ",G" + (1 + random.nextInt(2)) + ",1," + random.nextInt(90)
                    + ",0.8,10");
        }
        List<Frame> inMemory = sorted(rows, SortedRecording.RUN_BYTES).frames();
        Collections.shuffle(rows, random);

        Readout onDisk = sorted(rows, TWO_FRAMES_A_RUN);

        assertThat(onDisk.frames())
                .hasSize(600)
                .hasToString(inMemory.toString())
                .isSortedAccordingTo(Comparator.comparing(Frame::getTimeUs).thenComparing(Frame::getGenerator));
        assertThat(onDisk.rejections()).hasSize(1);
    }

    @Test
    void ofTwoFramesForOneInstantTheFullerComesFirst() throws IOException {
        assertThat(sorted(List.of("0,G1,,,0.8,10", "0,G1,1.01,30,0.8,10"), TWO_FRAMES_A_RUN)
                        .frames())
                .extracting(Frame::getVPu)
                .containsExactly(1.01, Double.NaN);
    }
}
