package io.rotorstream.core.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.rotorstream.core.filter.FilterSettings.Kernel;
import io.rotorstream.core.filter.FilterSettings.Spread;
import io.rotorstream.core.filter.StepReport.Fit;
import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;
import io.rotorstream.core.model.Sensor;
import io.rotorstream.core.model.State;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What holds across the kinds of filter. */
class FilterKindTest {
    private static final double ENDLESS = Double.POSITIVE_INFINITY;

    /** Jacobians by differences are good to about 1e-8. */
    @ParameterizedTest
    @CsvSource({
        "EKF, false, 1e-7", "IEKF, false, 1e-7", "UKF, false, 1e-12", "CKF, false, 1e-12",
        "EKF_UI, true, 1e-7", "UKF_UI, true, 1e-12", "CKF_UI, true, 1e-12", "RSCKF, true, 1e-12"
    })
    void isTheKalmanFilterOnALinearModel(FilterKind kind, boolean weighsInputNoise, double tolerance) {
        LinearSystem system = new LinearSystem();
        Filter filter =
                kind.create(system.layout(), FilterSettings.DEFAULT.withKernel(new Kernel(ENDLESS, ENDLESS, 0)));
        Belief belief = LinearSystem.firstBelief();
        LinearSystem.KalmanFilter kalman = new LinearSystem.KalmanFilter();
        double[][] rows = system.measure(300, 1);
        rows[50][2] = Double.NaN;
        rows[70][1] = Double.NaN;
        rows[70][2] = Double.NaN;

        for (double[] row : rows) {
            kalman.step(row, weighsInputNoise ? LinearSystem.INPUT_NOISE : 0, belief.noise(1), belief.noise(2));
            filter.step(system, belief, row, LinearSystem.SECONDS);
            for (int i = 0; i < 2; i++) {
                assertThat(belief.mean(i)).isCloseTo(kalman.x.get(i), within(tolerance));
                assertThat(belief.covariance(i, 1)).isCloseTo(kalman.p.get(i, 1), within(tolerance));
            }
        }
    }

    /** AICKF-UcI, which is these and more, has its own tests. */
    @ParameterizedTest
    @EnumSource(names = {"EKF_UI", "UKF_UI", "CKF_UI", "RSCKF"})
    void filtersThatWeighInputNoiseKnowTheirOwnError(FilterKind kind) {
        Cart cart = new Cart();
        Filter filter = kind.create(cart.layout());
        Belief belief = Cart.firstBelief();
        Cart.Run run = new Cart.Run(1);
        double[] squares = new double[3];
        int frames = 4000;
        for (int k = 0; k < frames; k++) {
            filter.step(cart, belief, run.measure(), Cart.SECONDS);
            for (int i = 0; i < squares.length; i++) {
                squares[i] += Math.pow((belief.mean(i) - run.point[i]) / belief.sd(i), 2) / frames;
            }
        }
        assertThat(squares).containsExactly(new double[] {1, 1, 1}, within(0.2));
    }

    @ParameterizedTest
    @EnumSource
    void servesAHundredStatesAndOutputs(FilterKind kind) {
        Ring ring = new Ring();
        Filter filter = kind.create(ring.layout());
        Belief belief = new Belief(ring.layout(), 0.1);
        Random random = new Random(1);
        double[] truth = random.doubles(Ring.SIZE).toArray();
        for (int i = 0; i < Ring.SIZE; i++) {
            belief.set(i, 0.5, 0.3);
        }
        double[] measured = new double[Ring.SIZE];
        for (int k = 0; k < 8; k++) {
            ring.advance(truth, measured, 0.1);
            for (int i = 0; i < Ring.SIZE; i++) {
                measured[i] = truth[i] + 0.1 * random.nextGaussian();
            }
            assertThat(filter.step(ring, belief, measured, 0.1).fit()).isEqualTo(Fit.CONSISTENT);
        }
        double square = 0;
        for (int i = 0; i < Ring.SIZE; i++) {
            square += Math.pow(belief.mean(i) - truth[i], 2) / Ring.SIZE;
        }
        assertThat(Math.sqrt(square)).isLessThan(0.07);
    }

    @Test
    void unknownInputFiltersSayWhyTheyCannotServeAModel() {
        State unknown = State.of("load", 1).jumping(1);
        List<Sensor> gauge = List.of(Sensor.output("gauge", 1));

        assertThat(FilterKind.CKF.objection(new Cart().layout())).isEmpty();
        assertThat(FilterKind.CKF_UI.objection(new Layout(List.of(unknown), gauge)))
                .isEmpty();
        assertThat(FilterKind.EKF_UI.objection(new Cart().layout()))
                .contains("it estimates unknown inputs, and the model has none");
        assertThat(FilterKind.UKF_UI.objection(new Layout(List.of(unknown, unknown), gauge)))
                .contains("it needs an output for each unknown input, and the model has 1 for 2");
    }

    @Test
    void refusesImpossibleSettings() {
        FilterSettings settings = FilterSettings.DEFAULT;
        assertThatIllegalArgumentException().isThrownBy(() -> settings.withEnsemble(1, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> settings.withAveraging(-1));
        assertThatIllegalArgumentException().isThrownBy(() -> settings.withResidualTest(Double.NaN));
        assertThatIllegalArgumentException().isThrownBy(() -> new Spread(0, 2));
        assertThatIllegalArgumentException().isThrownBy(() -> new Kernel(20, 20, 1));
    }

    /** Phases that each pull on the next, all read by one sensor. */
    private static final class Ring implements DynamicModel {
        static final int SIZE = 100;

        private final Layout layout =
                new Layout(Collections.nCopies(SIZE, State.of("phase", 0.01)), List.of(Sensor.output("phases", SIZE)));

        @Override
        public Layout layout() {
            return layout;
        }

        @Override
        public void advance(double[] point, double[] inputs, double seconds) {
            for (int i = 0; i < SIZE; i++) {
                point[i] += seconds * Math.sin(point[(i + 1) % SIZE] - point[i]);
            }
        }

        @Override
        public void outputs(double[] point, double[] inputs, double[] outputs) {
            System.arraycopy(point, 0, outputs, 0, SIZE);
        }
    }
}
