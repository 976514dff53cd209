package io.rotorstream.calibration;

import static io.rotorstream.calibration.Recordings.calibrate;
import static io.rotorstream.calibration.Recordings.estimate;
import static io.rotorstream.calibration.Recordings.frames;
import static io.rotorstream.calibration.Recordings.wronged;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rotorstream.calibration.Calibration.Verdict;
import io.rotorstream.calibration.ParameterEstimate.Finding;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.simulator.GridEvent;
import io.rotorstream.simulator.Scenario;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CalibratorTest {
    private static final Generator RIGHT = quiet().start().generators().get(0);
    private static final Map<String, Double> MISTAKES = Map.of("H", 1.3, "Xdp", 1.25, "Td0p", 0.7);
    private static final Generator WRONG = wronged(RIGHT, MISTAKES);

    private static Scenario quiet() {
        return Scenario.twoArea(1, 60)
                .noise(new SensorNoise(0.001, 0.001, 0.02, 0.01))
                .measuring(true, true);
    }

    private static Scenario fault() {
        return quiet().with(new GridEvent.BusFault(1.005, 1.111, "grid-1", 6, 0.005));
    }

    private static void assertCorrects(Calibration result, String... names) {
        assertThat(result.parameters())
                .filteredOn(found -> found.finding() == Finding.CORRECTED)
                .extracting(ParameterEstimate::name)
                .containsExactlyInAnyOrder(names);
        for (String name : names) {
            ParameterEstimate found = estimate(result, name);
            assertThat(found.estimate())
                    .as(name)
                    .isCloseTo(RIGHT.parameters().get(name), withinPercentage(6))
                    .isCloseTo(RIGHT.parameters().get(name), within(3 * found.sd()));
        }
    }

    @Test
    void correctsTheWrongParametersAloneAndPlaysBackBetter() {
        Calibration result = calibrate(WRONG, frames(fault().start(), 0, 6));

        assertCorrects(result, "H", "Xdp", "Td0p");
        assertThat(estimate(result, "S10").finding()).isEqualTo(Finding.NOT_FITTED);
        Comparison comparison = result.comparisons().get(0);
        assertThat(comparison.disturbance().onsetUs()).isBetween(1_000_000L, 1_050_000L);
        assertThat(comparison.errorAfter().p())
                .isLessThan(comparison.errorBefore().p() / 3);
        assertThat(comparison.errorAfter().q())
                .isLessThan(comparison.errorBefore().q() / 3);
    }

    @Test
    void leavesARightModelAlone() {
        Calibration result = calibrate(RIGHT, frames(fault().start(), 0, 6));

        assertThat(result.verdict()).isEqualTo(Verdict.CONFIRMED);
        assertThat(result.corrected()).isEqualTo(RIGHT);
    }

    @Test
    void learnsNothingFromAQuietRecording() {
        Calibration result = calibrate(WRONG, frames(quiet().ambientLoad(0.003).start(), 0, 30));

        assertThat(result.verdict()).isEqualTo(Verdict.NOTHING_TO_LEARN);
        assertThat(result.parameters()).allMatch(found -> !found.identifiable() && found.estimate() == found.given());
    }

    @Test
    void refusesANameThatCannotBeFitted() {
        assertThatThrownBy(() -> new Calibrator(List.of("H", "S10")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("S10", "Xdp");
    }
}
