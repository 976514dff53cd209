package io.rotorstream.studies;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WindTunnelStudyTest {
    @Test
    void upholdsTheClaimsThatReproduce() {
        assertThat(QuickRun.upheld(QuickRun.withoutGrids(Study.WIND_TUNNEL)))
                .containsExactly(
                        "Given the true Q and R, AICKF-UcI is more accurate than CKF, IEKF and EKF-UI",
                        "AICKF-UcI finds and repairs bad data in each kind of input",
                        "CKF and IEKF with LNR blame bad inputs on their outputs",
                        "The learned noise follows a sudden change in an input's",
                        "It follows that gradual change where no input's noise masks it",
                        "At 240 Hz EKF-UI's force is worse than its measurement, and AICKF-UcI's is better",
                        "A lower sampling rate improves both");
    }
}
