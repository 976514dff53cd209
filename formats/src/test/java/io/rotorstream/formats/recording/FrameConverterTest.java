package io.rotorstream.formats.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rotorstream.formats.fleet.Fleets;
import io.rotorstream.schemas.Frame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameConverterTest {
    private static final double THIRD = 2 * Math.PI / 3;
    private static final double VOLTS = 1.03 * 20_000 / Math.sqrt(3);
    private static final double AMPS = 0.8 * 900e6 / (Math.sqrt(3) * 20_000);
    private static final double V_RAD = 0.7;
    private static final double I_RAD = 0.4;

    private static FrameConverter behind(String group) {
        return new FrameConverter(Fleets.of(
                        "id: G1, source: {transformer: {mva: 1000, kv_high: 410, kv_low: 21, r: 0.003, x: 0.14, vector_group: "
                                + group + "}}")
                .units()
                .get(0));
    }

    private static double wave(double rms, double angle, int phase, double omegaT) {
        return Math.sqrt(2) * rms * Math.cos(omegaT + angle - phase * THIRD);
    }

    /** From a sinusoid's values at 0 and a quarter of a turn. */
    private static Phasor phasor(double[] samples) {
        return Phasor.rectangular(samples[0], -samples[1]).scaled(1 / Math.sqrt(2));
    }

    /**
     * Works outward from the machine in volts and amperes, instant by instant, through the windings as they are wired:
     * the high side's phase A shares a limb with the delta winding from phase a to another.
     */
    @ParameterizedTest
    @CsvSource({"YNd1, 1", "YNd11, 2"})
    void refersTheHighSideThroughTheWindings(String group, int otherPhase) {
        double turns = 410 / Math.sqrt(3) / 21;
        double baseOhms = 410.0 * 410 / 1000;
        double[] highVolts = new double[2];
        double[] highAmps = new double[2];
        for (int quarter = 0; quarter < 2; quarter++) {
            double now = quarter * Math.PI / 2;
            double later = now + Math.PI / 2;
            double induced = turns * (wave(VOLTS, V_RAD, 0, now) - wave(VOLTS, V_RAD, otherPhase, now));
            double amps = (wave(AMPS, I_RAD, 0, now) - wave(AMPS, I_RAD, otherPhase, now)) / 3 / turns;
            double slope = (wave(AMPS, I_RAD, 0, later) - wave(AMPS, I_RAD, otherPhase, later)) / 3 / turns;
            highAmps[quarter] = amps;
            highVolts[quarter] = induced - baseOhms * (0.003 * amps + 0.14 * slope);
        }

        Frame frame = behind(group).fromVoltsAndAmps(0, phasor(highVolts), phasor(highAmps));

        assertThat(new double[] {frame.getVPu(), frame.getVRad(), frame.getIPu(), frame.getIRad()})
                .containsExactly(new double[] {1.03, V_RAD, 0.8, I_RAD}, within(1e-12));
    }

    @Test
    void withoutTheCurrentTheTerminalVoltageIsUnknown() {
        assertThat(behind("YNd1")
                        .fromPerUnit(0, new Phasor(1, 0), Phasor.MISSING)
                        .getVPu())
                .isNaN();
    }

    @Test
    void theNegativeSequenceLeavesNothingInThePositive() {
        assertThat(Phasor.positiveSequence(new Phasor(1, 0), new Phasor(1, THIRD), new Phasor(1, -THIRD))
                        .magnitude())
                .isLessThan(1e-15);
    }
}
