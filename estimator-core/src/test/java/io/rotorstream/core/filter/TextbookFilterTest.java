package io.rotorstream.core.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rotorstream.core.filter.FilterSettings.Spread;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.filtering.kalman.Measurement;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.unscented.UnscentedEvolution;
import org.hipparchus.filtering.kalman.unscented.UnscentedKalmanFilter;
import org.hipparchus.filtering.kalman.unscented.UnscentedProcess;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.JulierUnscentedTransform;
import org.hipparchus.util.MerweUnscentedTransform;
import org.hipparchus.util.UnscentedTransformProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TextbookFilterTest {
    private final Cart cart = new Cart();

    /** Julier's unscented points with kappa 0 are the cubature points. */
    @Test
    void theCkfIsHipparchussUnscentedFilterWithoutItsCentre() {
        assertAgrees(FilterKind.CKF.create(cart.layout()), new JulierUnscentedTransform(2, 0));
    }

    @ParameterizedTest
    @CsvSource({"1, 2, 1", "0.5, 2, 0", "1, 0, 4"})
    void theUkfIsHipparchuss(double alpha, double beta, double kappa) {
        Spread spread = new Spread(alpha * Math.sqrt(2 + kappa), 1 - alpha * alpha + beta);
        assertAgrees(
                FilterKind.UKF.create(cart.layout(), FilterSettings.DEFAULT.withSpread(spread)),
                new MerweUnscentedTransform(2, alpha, beta, kappa));
    }

    /** With the states independent and only the wiper read, the position has a scalar problem of its own. */
    @Test
    void theEkfTakesOneGaussNewtonStepAndTheIekfFindsTheMode() {
        double[] measured = {0, 3, 10, 10 / (2 + 0.5 * 1.5), Double.NaN};
        double noise = 0.01 * 0.01;
        double slope = -5 / (2.25 * 2.25);
        double step = slope / (slope * slope + noise) * (measured[Cart.WIPER] - 10 / 2.25);
        DoubleUnaryOperator cost =
                x -> Math.pow(x - 0.5, 2) + Math.pow(measured[Cart.WIPER] - 10 / (2 + 0.5 * x), 2) / noise;
        double mode = IntStream.range(0, 200_000)
                .mapToObj(n -> n * 1e-5)
                .min(Comparator.comparingDouble(cost::applyAsDouble))
                .orElseThrow();

        assertThat(positionAfter(FilterKind.EKF, measured)).isCloseTo(0.5 + step, within(1e-6));
        assertThat(positionAfter(FilterKind.IEKF, measured)).isCloseTo(mode, within(2e-5));
        assertThat(mode - 0.5 - step).isGreaterThan(0.1);
    }

    private double positionAfter(FilterKind kind, double[] measured) {
        Belief belief = Cart.firstBelief();
        belief.set(0, 0.5, 1);
        kind.create(cart.layout()).step(cart, belief, measured, 0);
        return belief.mean(0);
    }

    @Test
    void theAckfLearnsTheOutputsNoiseButNotTheInputs() {
        LinearSystem system = new LinearSystem();
        Filter filter = FilterKind.ACKF.create(system.layout());
        Belief belief = new Belief(system.layout(), 1, 0.02 * 1.6, 0.05 / 4);
        belief.set(0, 0, 1);
        belief.set(1, 0, 1);
        for (double[] row : system.measure(2000, 1)) {
            filter.step(system, belief, row, LinearSystem.SECONDS);
        }
        assertThat(belief.noise(0)).isEqualTo(1);
        assertThat(belief.noise(1)).isCloseTo(0.02, within(0.004));
        assertThat(belief.noise(2)).isCloseTo(0.05, within(0.01));
    }

    @ParameterizedTest
    @EnumSource(names = {"CKF", "IEKF"})
    void theResidualTestLeavesOutABadOutputAndBlamesAnOutputForABadInput(FilterKind kind) {
        Filter filter = kind.create(cart.layout(), FilterSettings.DEFAULT.withResidualTest(5));
        Belief belief = Cart.firstBelief();
        Cart.Run run = new Cart.Run(1);
        for (int k = 0; k < 50; k++) {
            filter.step(cart, belief, run.measure(), Cart.SECONDS);
        }
        double[] measured = run.measure();
        Belief spared = belief.copy();
        Belief misled = belief.copy();

        assertThat(filter.step(cart, belief, with(measured, Cart.AIRSPEED, 30), Cart.SECONDS)
                        .repaired())
                .isEqualTo(1 << Cart.AIRSPEED);
        assertThat(filter.step(cart, spared, with(measured, Cart.AIRSPEED, Double.NaN), Cart.SECONDS)
                        .repaired())
                .isZero();
        assertThat(belief.mean).containsExactly(spared.mean);
        assertThat(filter.step(cart, misled, with(measured, Cart.SUPPLY, 20), Cart.SECONDS)
                        .repaired())
                .isEqualTo(1 << Cart.WIPER);
    }

    private static double[] with(double[] measured, int index, double value) {
        double[] changed = measured.clone();
        changed[index] = value;
        return changed;
    }

    private void assertAgrees(Filter filter, UnscentedTransformProvider rule) {
        Belief belief = Cart.firstBelief();
        UnscentedKalmanFilter<Frame> peer = new UnscentedKalmanFilter<>(
                new CholeskyDecomposer(1e-15, 1e-15),
                new CartProcess(),
                new ProcessEstimate(0, new ArrayRealVector(new double[] {0.5, 0}), variances(0.1, 0.1)),
                rule);
        Cart.Run run = new Cart.Run(1);

        for (int k = 1; k <= 300; k++) {
            double[] measured = run.measure();
            ProcessEstimate expected = peer.estimationStep(new Frame(k * Cart.SECONDS, belief.mean(2), measured));
            filter.step(cart, belief, measured, Cart.SECONDS);
            for (int i = 0; i < 2; i++) {
                assertThat(belief.mean(i)).isCloseTo(expected.getState().getEntry(i), within(1e-10));
                assertThat(belief.covariance(i, 1))
                        .isCloseTo(expected.getCovariance().getEntry(i, 1), within(1e-12));
            }
        }
    }

    private static RealMatrix variances(double... deviations) {
        return MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(deviations).map(sd -> sd * sd).toArray());
    }

    private static final class Frame implements Measurement {
        private final double time;
        private final double windBefore;
        private final double[] measured;

        Frame(double time, double windBefore, double[] measured) {
            this.time = time;
            this.windBefore = windBefore;
            this.measured = measured;
        }

        @Override
        public double getTime() {
            return time;
        }

        @Override
        public RealVector getValue() {
            return new ArrayRealVector(measured, Cart.WIPER, 2);
        }

        @Override
        public RealMatrix getCovariance() {
            return variances(
                    Cart.firstBelief().noise(Cart.WIPER), Cart.firstBelief().noise(Cart.AIRSPEED));
        }
    }

    private final class CartProcess implements UnscentedProcess<Frame> {
        @Override
        public UnscentedEvolution getEvolution(double previousTime, RealVector[] points, Frame frame) {
            RealVector[] advanced = Arrays.stream(points)
                    .map(point -> {
                        double[] values = point.append(frame.windBefore).toArray();
                        cart.advance(values, frame.measured, Cart.SECONDS);
                        return new ArrayRealVector(values, 0, 2);
                    })
                    .toArray(RealVector[]::new);
            return new UnscentedEvolution(frame.time, advanced);
        }

        @Override
        public RealMatrix getProcessNoiseMatrix(double previousTime, RealVector state, Frame frame) {
            return variances(
                            cart.layout().state(0).drift(),
                            cart.layout().state(1).drift())
                    .scalarMultiply(Cart.SECONDS);
        }

        @Override
        public RealVector[] getPredictedMeasurements(RealVector[] points, Frame frame) {
            return Arrays.stream(points)
                    .map(point -> {
                        double[] outputs = new double[2];
                        cart.outputs(point.toArray(), frame.measured, outputs);
                        return new ArrayRealVector(outputs);
                    })
                    .toArray(RealVector[]::new);
        }

        @Override
        public RealVector getInnovation(Frame frame, RealVector predicted, RealVector state, RealMatrix covariance) {
            return frame.getValue().subtract(predicted);
        }
    }
}
