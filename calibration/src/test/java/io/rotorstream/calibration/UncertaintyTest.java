package io.rotorstream.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.calibration.Calibration.Verdict;
import io.rotorstream.calibration.ParameterEstimate.Finding;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reported standard deviations against the truth, on random machines. {@code -Dtrials=N} prints a longer study. */
class UncertaintyTest {
    private static final int TRIALS = Integer.getInteger("trials", 2);

    @ParameterizedTest(name = "Efd and Tm measured: {0}, share of parameters wrong: {1}")
    @CsvSource({"true, 1, 1000", "false, 0.4, 2000"})
    void truthLiesWithinThreeStandardDeviationsNineTimesInTen(
            boolean measured, double shareWrong, long firstSeed, @TempDir Path folder) throws IOException {
        List<Double> deviations = new ArrayList<>();
        List<Verdict> verdicts = new ArrayList<>();
        int spoiled = 0;
        for (int n = 0; n < TRIALS; n++) {
            Trial trial = new Trial(firstSeed + n, measured, shareWrong, folder);
            verdicts.add(trial.calibration.verdict());
            for (ParameterEstimate found : trial.calibration.parameters()) {
                if (found.identifiable()) {
                    deviations.add(Math.abs(trial.deviations(found)));
                }
                spoiled += found.finding() == Finding.CORRECTED && found.given() == trial.truth(found) ? 1 : 0;
            }
        }

        if (System.getProperty("trials") != null) {
            System.out.printf(
                    Locale.ROOT,
                    "measured %s: %d estimates; within 1, 2, 3 sd: %.3f %.3f %.3f; %d right ones changed; %s%n",
                    measured,
                    deviations.size(),
                    shareWithin(deviations, 1),
                    shareWithin(deviations, 2),
                    shareWithin(deviations, 3),
                    spoiled,
                    verdicts.stream().collect(Collectors.groupingBy(verdict -> verdict, Collectors.counting())));
        }
        assertThat(deviations).hasSizeGreaterThan(3 * TRIALS);
        assertThat(shareWithin(deviations, 3)).isGreaterThanOrEqualTo(0.9);
        assertThat(shareWithin(deviations, 0.3))
                .as("deviations are not inflated")
                .isLessThan(0.7);
    }

    private static double shareWithin(List<Double> deviations, double limit) {
        return (double) deviations.stream().filter(one -> one <= limit).count() / deviations.size();
    }
}
