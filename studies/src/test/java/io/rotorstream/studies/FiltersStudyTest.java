package io.rotorstream.studies;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FiltersStudyTest {
    @Test
    void upholdsTheClaimsThatReproduceOnAllThreeSystems() {
        Findings findings = QuickRun.withGrids(Study.FILTERS);

        assertThat(findings.shortcomings()).isEmpty();
        assertThat(QuickRun.upheld(findings))
                .contains(
                        "The UKF and the CKF are equally accurate",
                        "With 48 machines the UKF and the CKF follow the speeds better than the EnKF",
                        "No variable is unqualified on the smaller systems",
                        "Every filter's error grows with the noise");
        assertThat(findings.value("48 machines", "ekf", "angle RMSE, rad"))
                .as("below the measurements' own error")
                .isLessThan(0.01);
    }

    @Test
    void runsOnTheShippedGridAndSaysWhichFilesItLacks(@TempDir Path out) throws IOException {
        Findings findings = QuickRun.withoutGrids(Study.FILTERS);
        findings.writeTo(out);

        assertThat(QuickRun.upheld(findings))
                .contains("The UKF and the CKF are equally accurate", "Every filter's error grows with the noise");
        assertThat(out.resolve("report.html")).content().contains("ieee39.raw and ieee39.dyr", "npcc.raw and npcc.dyr");
        assertThat(out.resolve("results.csv"))
                .content()
                .contains("3 machines,enkf")
                .doesNotContain("48 machines");
    }
}
