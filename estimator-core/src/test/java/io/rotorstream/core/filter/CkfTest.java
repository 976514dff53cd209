package io.rotorstream.core.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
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
import org.junit.jupiter.api.Test;

class CkfTest {
    private final Cart cart = new Cart();

    @Test
    void isTheKalmanFilterOnALinearModelWithExactInputs() {
        LinearSystem system = new LinearSystem();
        Filter filter = FilterKind.CKF.create(system.layout());
        Belief belief = LinearSystem.firstBelief();
        LinearSystem.KalmanFilter kalman = new LinearSystem.KalmanFilter();
        double[][] rows = system.measure(300, 1);
        rows[50][2] = Double.NaN;

        for (double[] row : rows) {
            kalman.step(row, 0, belief.noise(1), belief.noise(2));
            filter.step(system, belief, row, LinearSystem.SECONDS);
            for (int i = 0; i < 2; i++) {
                assertThat(belief.mean(i)).isCloseTo(kalman.x.get(i), within(1e-12));
                assertThat(belief.covariance(i, 1)).isCloseTo(kalman.p.get(i, 1), within(1e-12));
            }
        }
    }

    /** Julier's unscented points with kappa 0 are the cubature points. */
    @Test
    void isHipparchussUnscentedFilterOnANonlinearModel() {
        Filter filter = FilterKind.CKF.create(cart.layout());
        Belief belief = Cart.firstBelief();
        UnscentedKalmanFilter<Frame> peer = new UnscentedKalmanFilter<>(
                new CholeskyDecomposer(1e-15, 1e-15),
                new CartProcess(),
                new ProcessEstimate(0, new ArrayRealVector(new double[] {0.5, 0}), variances(0.1, 0.1)),
                new JulierUnscentedTransform(2, 0));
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
