package io.rotorstream.studies;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PmsgStudyTest {
    @Test
    void upholdsTheClaimsThatReproduce() {
        assertThat(QuickRun.upheld(QuickRun.withoutGrids(Study.PMSG)))
                .contains(
                        "Untuned, it is as accurate as they are with a tuned Q and the true R",
                        "It is more accurate than a CKF whose Q leaves out the inputs' noise",
                        "ACKF improves on CKF in speed and stator current",
                        "IEKF and CKF hardly differ",
                        "AICKF-UcI finds a bad Vsq, and stays accurate",
                        "AICKF-UcI finds a bad Vdc, and stays accurate",
                        "A bad Vsq throws the CKF off",
                        "With LNR, the CKF blames a bad Vsq on an output");
    }
}
