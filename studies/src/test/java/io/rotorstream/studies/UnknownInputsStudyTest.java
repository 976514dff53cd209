package io.rotorstream.studies;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnknownInputsStudyTest {
    private static final List<String> ON_EITHER_GRID = List.of(
            "With low noise, all three filters follow the states and both unknown inputs closely",
            "A 10% error in Xq and X'q leaves a steady error in the states, but not in the speed",
            "The unknown inputs are accurate again once the swing has died down",
            "Under high process noise the states stay accurate, but the unknown inputs do not",
            "Under high measurement noise the states stay accurate, but the unknown inputs do not",
            "Averaging 15 samples at least halves the error of the unknown inputs",
            "UKF-UI and CKF-UI are as accurate as EKF-UI");

    @Test
    void upholdsTheClaimsOnThe68BusSystem() {
        Findings findings = QuickRun.withGrids(Study.UNKNOWN_INPUTS);

        assertThat(findings.shortcomings()).isEmpty();
        assertThat(QuickRun.upheld(findings)).containsAll(ON_EITHER_GRID).contains("No filter breaks down");
    }

    @Test
    void runsOnTheShippedGridAndSaysWhichFilesItLacks(@TempDir Path out) throws IOException {
        Findings findings = QuickRun.withoutGrids(Study.UNKNOWN_INPUTS);
        findings.writeTo(out);

        assertThat(QuickRun.upheld(findings)).containsAll(ON_EITHER_GRID);
        assertThat(out.resolve("report.html")).content().contains("two-area system", "ieee68.raw and ieee68.dyr");
    }
}
