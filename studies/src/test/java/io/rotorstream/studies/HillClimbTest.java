package io.rotorstream.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class HillClimbTest {
    @Test
    void findsTheLeastErrorFromAStartThatDivergesAndLeavesAnIdleSettingAlone() {
        double[] factors = HillClimb.factors(
                3, f -> f[0] < 2 ? Double.NaN : 1 + Math.abs(Math.log(f[0] / 27)) + Math.abs(Math.log(9 * f[1])));

        assertThat(factors).containsExactly(new double[] {27, 1.0 / 9, 1}, within(1e-12));
    }
}
