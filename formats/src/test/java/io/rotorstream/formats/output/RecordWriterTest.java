package io.rotorstream.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rotorstream.formats.recording.TimeBase;
import io.rotorstream.schemas.Alarm;
import io.rotorstream.schemas.AlarmSeverity;
import io.rotorstream.schemas.AlarmState;
import io.rotorstream.schemas.Estimate;
import io.rotorstream.schemas.EstimateStatus;
import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.RecordCodec;
import io.rotorstream.schemas.Rejection;
import io.rotorstream.schemas.StateValue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordWriterTest {
    @TempDir
    Path folder;

    private static Estimate estimate(String generator, StateValue state) {
        return new Estimate(
                generator,
                16_667L,
                EstimateStatus.tracking,
                List.of("voltage", "efd"),
                List.of(state),
                List.of(),
                true,
                0);
    }

    @Test
    void aStateThatTurnsUpLateGetsColumnsInEveryRow() throws IOException {
        Path file = folder.resolve("estimates.csv");
        try (RecordWriter<Estimate> writer = RecordWriter.estimates(file, TimeBase.SECONDS)) {
            writer.write(estimate("G,1", new StateValue("rotor_angle_rad", Math.PI / 2, Math.PI / 1800)));
            writer.write(estimate("W1", new StateValue("pitch_rad", -Math.PI, 0.0)));
        }
        List<String> lines = Files.readAllLines(file);

        assertThat(lines.get(0))
                .startsWith("time,generator,status,corrected,rotor_angle_deg,rotor_angle_deg_sd,load_angle_deg,")
                .endsWith(",tm_pu,tm_pu_sd,pitch_deg,pitch_deg_sd");
        assertThat(lines.subList(1, lines.size()))
                .containsExactly(
                        "0.016667,\"G,1\",tracking,voltage+efd,90,0.1" + ",".repeat(18),
                        "0.016667,W1,tracking,voltage+efd" + ",".repeat(19) + "-180,0");
    }

    @Test
    void textNeverBecomesAFormulaOrAnotherCell() throws IOException {
        Path file = folder.resolve("alarms.csv");
        try (RecordWriter<Alarm> writer = RecordWriter.alarms(file, TimeBase.UTC)) {
            writer.write(new Alarm(
                    "id",
                    "=1+1",
                    1773480413016667L,
                    "bad_data",
                    AlarmState.raised,
                    AlarmSeverity.low,
                    "voltage",
                    "a \"b\", c",
                    true));
        }
        assertThat(Files.readAllLines(file))
                .containsExactly(
                        "time,generator,kind,state,severity,channel,message",
                        "2026-03-14T09:26:53.016667Z,'=1+1,bad_data,raised,low,voltage,\"a \"\"b\"\", c\"");
    }

    @Test
    void aRejectedRecordIsShownAsARowAsTextOrInHexadecimal() throws IOException {
        Path file = folder.resolve("rejected.csv");
        Frame frame =
                new Frame("G1", 0L, 1.0, 0.0, 0.5, 0.0, Double.NaN, Double.NaN, Double.NaN, Map.of(), false, true);
        try (RecordWriter<Rejection> writer = RecordWriter.rejections(file, TimeBase.SECONDS)) {
            for (byte[] record :
                    List.of(RecordCodec.frames().encode(frame), "junk".getBytes(UTF_8), new byte[] {0, -1})) {
                writer.write(new Rejection("G1", null, "why", "how", ByteBuffer.wrap(record)));
            }
        }
        assertThat(Files.readAllLines(file))
                .containsExactly(
                        "time,generator,reason,record,detail",
                        ",G1,why,\"0.000000,G1,1,0,0.5,0,,,,\",how",
                        ",G1,why,junk,how",
                        ",G1,why,hex:00ff,how");
    }

    @Test
    void numbersOfAnySizeKeepTheirDigits() {
        Random random = new Random(3);
        for (int i = 0; i < 5000; i++) {
            double value = random.nextGaussian() * Math.pow(10, random.nextInt(40) - 20);
            double read = Double.parseDouble(
                    CsvRows.append(new StringBuilder(), value).toString());
            assertThat(read).isCloseTo(value, withinPercentage(Math.abs(value) > 1e-6 ? 1e-7 : 1e-5));
        }
        assertThat(CsvRows.append(new StringBuilder(), 0.99999999999)).hasToString("1");
    }
}
