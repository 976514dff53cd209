package io.rotorstream.core.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RotationTest {
    private final Rotation rotation = new Rotation();

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 0.03, 7, 1e4, 1e9})
    void agreesWithTheLibraryToRounding(double reach) {
        double worst = new Random(1)
                .doubles(50_000, -reach, reach)
                .map(angle -> Math.max(
                        Math.abs(rotation.to(angle).sin - StrictMath.sin(angle)),
                        Math.abs(rotation.cos - StrictMath.cos(angle))))
                .max()
                .orElseThrow();
        assertThat(worst).isLessThan(4e-16);
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
    void aDivergedAngleStaysDiverged(double angle) {
        assertThat(rotation.to(angle).sin).isNaN();
        assertThat(rotation.cos).isNaN();
    }

    @Test
    void aPhasorAtTheRotorsAngleLiesOnItsQAxis() {
        double[] phasor = {2 * Math.cos(0.7), 2 * Math.sin(0.7)};
        assertThat(rotation.to(0.7).d(phasor, 0)).isCloseTo(0, within(1e-15));
        assertThat(rotation.q(phasor, 0)).isCloseTo(2, within(1e-15));

        rotation.phasor(0.3, -0.4, phasor, 0);
        assertThat(rotation.d(phasor, 0)).isCloseTo(0.3, within(1e-15));
        assertThat(rotation.q(phasor, 0)).isCloseTo(-0.4, within(1e-15));
    }
}
