package io.rotorstream.core.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AickfUciTest {
    private final Cart cart = new Cart();
    private final Filter filter = FilterKind.AICKF_UCI.create(cart.layout());

    private void follow(Cart.Run run, Belief belief, int frames) {
        for (int k = 0; k < frames; k++) {
            filter.step(cart, belief, run.measure(), Cart.SECONDS);
        }
    }

    @Test
    void isTheKalmanFilterOnALinearModelGivenTheNoiseThatItHasLearned() {
        LinearSystem system = new LinearSystem();
        Filter linear = FilterKind.AICKF_UCI.create(system.layout());
        Belief belief = LinearSystem.firstBelief();
        LinearSystem.KalmanFilter kalman = new LinearSystem.KalmanFilter();
        double[][] rows = system.measure(300, 1);
        rows[50][1] = Double.NaN;

        for (double[] row : rows) {
            kalman.step(row, belief.noise(0), belief.noise(1), belief.noise(2));
            linear.step(system, belief, row, LinearSystem.SECONDS);
            for (int i = 0; i < 2; i++) {
                assertThat(belief.mean(i)).isCloseTo(kalman.x.get(i), within(1e-7));
                assertThat(belief.covariance(i, 0)).isCloseTo(kalman.p.get(i, 0), within(1e-9));
                assertThat(belief.covariance(i, 1)).isCloseTo(kalman.p.get(i, 1), within(1e-9));
            }
        }
    }

    /** Over 400 independent runs, a true covariance gives a mean squared error of 3 ± 0.12 in its own units. */
    @ParameterizedTest
    @ValueSource(ints = {1, 20, 200})
    void reportsTheCovarianceThatItsErrorsHave(int frames) {
        double sum = 0;
        for (int seed = 0; seed < 400; seed++) {
            Cart.Run run = new Cart.Run(7919L * seed);
            Belief belief = Cart.firstBelief();
            follow(run, belief, frames);
            SimpleMatrix error = new SimpleMatrix(run.point).minus(new SimpleMatrix(belief.mean));
            sum += error.dot(SimpleMatrix.wrap(belief.covariance).solve(error));
        }
        assertThat(sum / 400).isCloseTo(3, within(0.4));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.6, 3, 10})
    void followsAChangeInTheNoiseOfAnInputAndItsOutput(double factor) {
        double wind = 0;
        double airspeed = 0;
        double wiper = 0;
        for (int seed = 0; seed < 20; seed++) {
            Cart.Run run = new Cart.Run(seed);
            Belief belief = Cart.firstBelief();
            follow(run, belief, 300);
            run.noise[Cart.WIND] *= factor;
            run.noise[Cart.AIRSPEED] *= factor;
            follow(run, belief, 900);
            wind += belief.noise(Cart.WIND) / run.noise[Cart.WIND] / 20;
            airspeed += belief.noise(Cart.AIRSPEED) / run.noise[Cart.AIRSPEED] / 20;
            wiper += belief.noise(Cart.WIPER) / run.noise[Cart.WIPER] / 20;
        }
        assertThat(wind).isCloseTo(1, withinPercentage(15));
        assertThat(airspeed).isCloseTo(1, withinPercentage(15));
        assertThat(wiper).as("a sensor whose noise did not change").isCloseTo(1, withinPercentage(15));
    }

    @ParameterizedTest
    @ValueSource(ints = {Cart.FORCE, Cart.WIND, Cart.SUPPLY, Cart.WIPER, Cart.AIRSPEED})
    void blamesAndRepairsAGrossErrorInAnyInputOrOutput(int sensor) {
        Cart.Run run = new Cart.Run(sensor);
        Belief belief = Cart.firstBelief();
        follow(run, belief, 200);
        double error = sensor == Cart.FORCE ? 30 : 3;

        for (int k = 0; k < 4; k++) {
            double[] measured = run.measure();
            measured[sensor] += error;
            assertThat(filter.step(cart, belief, measured, Cart.SECONDS).repaired())
                    .isEqualTo(1 << sensor);
            assertThat(belief.fitted(sensor)).isCloseTo(run.truth[sensor], within(error / 8));
            assertThat(belief.mean(0)).isCloseTo(run.point[0], within(4 * belief.sd(0)));
        }
        assertThat(filter.step(cart, belief, run.measure(), Cart.SECONDS).repaired())
                .isZero();
    }

    @Test
    void learnsNoMoreFromARepairedValueThanFromAMissingOne() {
        Cart.Run run = new Cart.Run(3);
        Belief repaired = Cart.firstBelief();
        follow(run, repaired, 100);
        Belief missing = repaired.copy();
        double[] measured = run.measure();

        measured[Cart.WIPER] = 0;
        filter.step(cart, repaired, measured, Cart.SECONDS);
        measured[Cart.WIPER] = Double.NaN;
        filter.step(cart, missing, measured, Cart.SECONDS);

        assertThat(repaired.mean).containsExactly(missing.mean);
        assertThat(repaired.covariance.data).containsExactly(missing.covariance.data);
    }
}
