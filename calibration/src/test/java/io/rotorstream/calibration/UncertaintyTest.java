package io.rotorstream.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.calibration.Calibration.Verdict;
import io.rotorstream.calibration.ParameterEstimate.Finding;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The reported standard deviations against the truth, on random machines. {@code -Dtrials=N} prints a longer study. */
class UncertaintyTest {
    private static final int TRIALS = Integer.getInteger("trials", 2);

    @Test
    void truthLiesWithinThreeStandardDeviationsNineTimesInTen(@TempDir Path folder) {
        List<Tally> tallies = List.of(new Tally(true, 1, 1000), new Tally(false, 0.4, 2000));

        tallies.parallelStream().forEach(tally -> tally.run(folder));

        assertThat(tallies).allSatisfy(tally -> {
            assertThat(tally.deviations).hasSizeGreaterThan(3 * TRIALS);
            assertThat(tally.shareWithin(3)).isGreaterThanOrEqualTo(0.9);
            assertThat(tally.shareWithin(0.3)).as("deviations are not inflated").isLessThan(0.7);
        });
    }

    @Test
    void aSoundRecordThatFixesOnlySomeOfTheWrongParametersIsInconclusive(@TempDir Path folder) throws IOException {
        Calibration result = new Trial(1039, true, 1, folder).calibration;

        assertThat(result.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(result.parameters())
                .extracting(ParameterEstimate::finding)
                .contains(Finding.SUSPECT)
                .doesNotContain(Finding.CORRECTED);
    }

    /** The outcome so far of one kind of trial. */
    private static final class Tally {
        final List<Double> deviations = new ArrayList<>();
        private final Map<Verdict, Integer> verdicts = new EnumMap<>(Verdict.class);
        private final boolean inputsMeasured;
        private final double shareWrong;
        private final long firstSeed;
        private int rightOnesChanged;

        Tally(boolean inputsMeasured, double shareWrong, long firstSeed) {
            this.inputsMeasured = inputsMeasured;
            this.shareWrong = shareWrong;
            this.firstSeed = firstSeed;
        }

        void run(Path folder) {
            for (int n = 0; n < TRIALS; n++) {
                try {
                    add(new Trial(firstSeed + n, inputsMeasured, shareWrong, Files.createTempDirectory(folder, "")));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                if (System.getProperty("trials") != null) {
                    System.out.println(this);
                }
            }
        }

        private void add(Trial trial) {
            verdicts.merge(trial.calibration.verdict(), 1, Integer::sum);
            for (ParameterEstimate found : trial.calibration.parameters()) {
                if (found.identifiable()) {
                    deviations.add(Math.abs(trial.deviations(found)));
                }
                rightOnesChanged += found.finding() == Finding.CORRECTED && found.given() == trial.truth(found) ? 1 : 0;
            }
        }

        double shareWithin(double limit) {
            return (double) deviations.stream().filter(one -> one <= limit).count() / deviations.size();
        }

        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "Efd and Tm measured: %s; %d estimates; within 1, 2, 3 sd: %.3f %.3f %.3f; %d right ones changed; %s",
                    inputsMeasured,
                    deviations.size(),
                    shareWithin(1),
                    shareWithin(2),
                    shareWithin(3),
                    rightOnesChanged,
                    verdicts);
        }
    }
}
