package io.rotorstream.core.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PmsgTurbineTest {
    private final PmsgTurbine turbine = new PmsgTurbine(
            new Parameters(Map.of("rpm", 22.5, "pole_pairs", 26.0, "psi", 8.2398, "Ld", 1.5731e-3, "Lq", 2e-3))
                    .with("Rs", 0.821e-3)
                    .with("J", 2.88e6)
                    .with("radius", 38.8)
                    .with("air_density", 1.225)
                    .with("Lg", 95e-6)
                    .with("Rg", 0.7e-3)
                    .with("C", 0.02)
                    .with("Vdc", 1200),
            2,
            0.69,
            60);

    /** With the grid's current unmeasured. */
    private double[] guess(double[] measurements) {
        Arrays.fill(measurements, measurements.length - 2, measurements.length, Double.NaN);
        double[] point = new double[turbine.layout().pointSize()];
        turbine.guess(measurements, point, new double[point.length]);
        return point;
    }

    @Test
    void theGuessAtAnOrdinaryPointIsAtRest() {
        double[] measurements = turbine.ordinaryMeasurements();
        double[] point = guess(measurements);
        double[] later = point.clone();

        turbine.advance(later, measurements, 0.1);

        assertThat(point[PmsgTurbine.IGD]).isCloseTo(Math.pow(0.8, 3), within(0.01));
        assertThat(later).containsExactly(point, within(1e-9));
    }

    @Test
    void noCurrentFlowsThroughABlockedConverter() {
        double[] measurements = turbine.ordinaryMeasurements();
        for (int m = 0; m < measurements.length; m++) {
            measurements[m] *= PmsgTurbine.CHANNELS.get(m).sensor().matches("stator_.*|converter_.*") ? 0 : 1;
        }

        assertThat(turbine.idle(measurements)).isTrue();
        assertThat(Arrays.copyOfRange(guess(measurements), PmsgTurbine.IGD, PmsgTurbine.IGQ + 1))
                .containsOnly(0);
    }
}
