package io.rotorstream.cli.models;

import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObservabilityCommandTest {
    private static final Path FLEET = EveryModelReplayTest.MODELS.resolve("fleet.yaml");

    private static Invocation check(Object... args) {
        return Invocation.run(Stream.concat(Stream.of("observability", "--fleet", FLEET), Stream.of(args))
                .toArray());
    }

    /** G5's lags of 0.02 s cancel the zero from its field to its current, which hides a motion that dies at once. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G1 | voltage,current      | every state is revealed.
            G1 | current              | cannot reveal rotor_angle_deg, speed_pu, eqp_pu, tm_pu.
            G3 | voltage,power,efd,tm | every state is revealed.
            G3 | voltage,power        | cannot reveal load_angle_deg, efd_pu, eqp_pu, psi1d_pu, psi2q_pu, edp_pu.
            G3 | voltage,efd,tm       | only the model gives load_angle_deg, speed_pu, eqp_pu, psi1d_pu, psi2q_pu, edp_pu.
            G5 | voltage,current      | every state is revealed.
            W1 | wind,pitch,stator_voltage,converter_voltage,grid_voltage,stator_current,grid_current | cannot reveal vdc_pu.
            """)
    void saysWhatTheSensorsLeaveUnknown(String id, String sensors, String verdict) {
        assertThat(check("--generator", id, "--sensors", sensors).out().lines())
                .first()
                .asString()
                .endsWith(": " + verdict);
    }

    @Test
    void takesTheSensorsFromARecording(@TempDir Path folder) throws IOException {
        Path recording = Files.writeString(
                folder.resolve("recording.csv"),
                "time,generator,v_pu,v_deg,i_pu,i_deg,efd_pu\n0,G2,1,10,0.8,0,2\n0,G3,1,10,,,\n");

        assertThat(check(recording, "--generator=G2").out())
                .startsWith("G2 (two-axis), from voltage, current, efd: every state is revealed.");
        assertThat(check(recording, "--generator=G3").out())
                .contains("from voltage: cannot reveal", "does not start without current");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --sensors=v_pu           | there is no "v_pu" among voltage, current
            --generator=G9           | has no generator "G9"
            a.csv --sensors=voltage  | not both
            """)
    void mistakesAreNamed(String options, String message) {
        Invocation run = check((Object[]) options.split(" ", -1));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }
}
