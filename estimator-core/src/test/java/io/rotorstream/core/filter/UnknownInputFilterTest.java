package io.rotorstream.core.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rotorstream.core.filter.StepReport.Fit;
import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;
import io.rotorstream.core.model.Sensor;
import io.rotorstream.core.model.State;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnknownInputFilterTest {
    private static final int FORCE = 2;

    private final LinearSystem system = new LinearSystem();
    private final Layout layout = new Layout(
            List.of(
                    system.layout().state(0),
                    system.layout().state(1),
                    State.of("force", 1).jumping(100)),
            List.of(Sensor.output("first", 1), Sensor.output("second", 1)));

    /** The linear system, with nobody reading its force. */
    private final DynamicModel model = new DynamicModel() {
        @Override
        public Layout layout() {
            return layout;
        }

        @Override
        public void advance(double[] point, double[] inputs, double seconds) {
            double[] states = {point[0], point[1]};
            system.advance(states, new double[] {point[FORCE]}, seconds);
            System.arraycopy(states, 0, point, 0, 2);
        }

        @Override
        public void outputs(double[] point, double[] inputs, double[] outputs) {
            system.outputs(new double[] {point[0], point[1]}, inputs, outputs);
        }
    };

    private Belief firstBelief() {
        Belief belief = new Belief(layout, 0.02, 0.05);
        for (int i = 0; i < 3; i++) {
            belief.set(i, 0, 1);
        }
        return belief;
    }

    private Filter averaging(FilterKind kind, double seconds) {
        return kind.create(layout, FilterSettings.DEFAULT.withAveraging(seconds));
    }

    /** The unbiased estimate of least variance is the Kalman filter's as the input's variance grows without end. */
    @ParameterizedTest
    @EnumSource(names = {"EKF_UI", "UKF_UI", "CKF_UI"})
    void withoutAveragingIsTheKalmanFilterThatKnowsNothingOfTheInput(FilterKind kind) {
        Filter filter = averaging(kind, 0);
        Belief belief = firstBelief();
        LinearSystem.KalmanFilter kalman = new LinearSystem.KalmanFilter();
        for (double[] row : system.measure(200, 1)) {
            kalman.step(new double[] {0, row[1], row[2]}, 1e5, 0.02, 0.05);
            filter.step(model, belief, new double[] {row[1], row[2]}, LinearSystem.SECONDS);
            for (int i = 0; i < 2; i++) {
                assertThat(belief.mean(i)).isCloseTo(kalman.x.get(i), within(1e-5));
                assertThat(belief.covariance(i, 1)).isCloseTo(kalman.p.get(i, 1), within(1e-6));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"EKF_UI", "UKF_UI", "CKF_UI"})
    void withoutAveragingFindsAStepOfAnySizeInOneFrame(FilterKind kind) {
        Filter filter = averaging(kind, 0);
        Belief belief = firstBelief();
        double[] truth = new double[3];
        for (double force : new double[] {0, 0, 1000, -5, 0}) {
            filter.step(model, belief, read(truth, force), LinearSystem.SECONDS);
            assertThat(belief.mean(FORCE)).isCloseTo(force, within(1e-3));
        }
    }

    @Test
    void averagingCutsTheNoiseInTheInput() {
        double plain = noiseInForce(0);
        double averaged = noiseInForce(15 * LinearSystem.SECONDS);

        assertThat(plain).isGreaterThan(3);
        assertThat(averaged).isLessThan(plain / Math.sqrt(15));
    }

    private double noiseInForce(double window) {
        Filter filter = averaging(FilterKind.CKF_UI, window);
        Belief belief = firstBelief();
        Random random = new Random(1);
        double[] truth = new double[3];
        double square = 0;
        for (int k = 0; k < 1100; k++) {
            double[] measured = read(truth, 10);
            measured[0] += 0.02 * random.nextGaussian();
            measured[1] += 0.05 * random.nextGaussian();
            filter.step(model, belief, measured, LinearSystem.SECONDS);
            square += k < 100 ? 0 : Math.pow(belief.mean(FORCE) - 10, 2) / 1000;
        }
        return Math.sqrt(square);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.05})
    void anInputThatNoOutputShowsGrowsUnsureByAtMostAJumpAFrame(double window) {
        Filter filter = averaging(FilterKind.CKF_UI, window);
        Belief belief = firstBelief();
        for (int k = 0; k < 400; k++) {
            StepReport report = filter.step(model, belief, new double[] {Double.NaN, Double.NaN}, LinearSystem.SECONDS);
            assertThat(report.fit()).isEqualTo(Fit.CONSISTENT);
        }
        assertThat(belief.sd(FORCE)).isBetween(100.0, 100 * Math.sqrt(401));
    }

    private double[] read(double[] truth, double force) {
        truth[FORCE] = force;
        double[] outputs = new double[2];
        model.advance(truth, new double[0], LinearSystem.SECONDS);
        model.outputs(truth, new double[0], outputs);
        return outputs;
    }
}
