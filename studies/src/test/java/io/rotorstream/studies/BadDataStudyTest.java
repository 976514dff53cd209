package io.rotorstream.studies;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BadDataStudyTest {
    @Test
    void upholdsTheClaimsThatReproduceOnThe68BusSystem() {
        Findings findings = QuickRun.withGrids(Study.BAD_DATA);

        assertThat(findings.shortcomings()).isEmpty();
        assertThat(QuickRun.upheld(findings))
                .contains(
                        "Without bad data, AICKF-UcI and the CKF are about as accurate",
                        "A bad current barely harms AICKF-UcI, and harms the CKF much",
                        "Nearly all biases of 12 sigma and more are detected");
        assertThat(findings.value("bad voltage", "aickf-uci", "angle, %"))
                .isLessThan(findings.value("bad voltage", "ckf", "angle, %") / 2);
    }

    @Test
    void runsOnTheShippedGridAndSaysWhichFilesItLacks(@TempDir Path out) throws IOException {
        Findings findings = QuickRun.withoutGrids(Study.BAD_DATA);
        findings.writeTo(out);

        assertThat(findings.shortcomings()).singleElement().asString().contains("ieee68.raw and ieee68.dyr");
        assertThat(out.resolve("report.html")).content().contains("two-area system", "ieee68.raw");
        assertThat(Files.readAllLines(out.resolve("results.csv")))
                .startsWith("case,filter,quantity,value,published")
                .endsWith("bias of 30 sigma,aickf-uci,\"detected, %\",100,100");
    }
}
