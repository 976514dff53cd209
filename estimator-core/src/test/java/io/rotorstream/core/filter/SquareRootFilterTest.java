package io.rotorstream.core.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rotorstream.core.filter.FilterSettings.Kernel;
import io.rotorstream.core.filter.StepReport.Fit;
import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;
import io.rotorstream.core.model.Sensor;
import io.rotorstream.core.model.State;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SquareRootFilterTest {
    /** Two constants, of which the sum is read. */
    private static final class Sum implements DynamicModel {
        private final Layout layout =
                new Layout(List.of(State.of("a", 0), State.of("b", 0)), List.of(Sensor.output("sum", 1)));

        @Override
        public Layout layout() {
            return layout;
        }

        @Override
        public void advance(double[] point, double[] inputs, double seconds) {}

        @Override
        public void outputs(double[] point, double[] inputs, double[] outputs) {
            outputs[0] = point[0] + point[1];
        }
    }

    private final Sum sum = new Sum();

    private Belief firstBelief(double noise) {
        Belief belief = new Belief(sum.layout(), noise);
        belief.set(0, 0, 1);
        belief.set(1, 0, 1);
        return belief;
    }

    /** A variance of 1e-20 beside one of 1 is lost in any covariance matrix, but not in its root. */
    @Test
    void keepsWhatACovarianceCannotHold() {
        Filter filter = FilterKind.RSCKF.create(sum.layout());
        Belief belief = firstBelief(1e-10);
        for (int k = 0; k < 100; k++) {
            double[] measured = {k % 2 == 0 ? 1e-10 : -1e-10};
            assertThat(filter.step(sum, belief, measured, 1).fit()).isEqualTo(Fit.CONSISTENT);
        }
        double sd = Math.hypot(belief.factor.get(0, 0) + belief.factor.get(1, 0), belief.factor.get(1, 1));

        assertThat(sd).isCloseTo(1e-10 / Math.sqrt(100), withinPercentage(1));
        assertThat(belief.mean(0) + belief.mean(1)).isCloseTo(0, within(1e-12));
    }

    /** The innovation's variance is 3. The width is 2 (0.9 + 0.1 size), or at most 2.5. */
    @ParameterizedTest
    @CsvSource({"2, 2.2", "6, 2.5"})
    void dividesTheNoiseByTheKernelOfTheInnovation(double size, double width) {
        Filter filter =
                FilterKind.RSCKF.create(sum.layout(), FilterSettings.DEFAULT.withKernel(new Kernel(2.5, 2, 0.9)));
        Belief belief = firstBelief(1);
        double innovation = size * Math.sqrt(3);
        double noise = 1 / Math.exp(-size * size / (2 * width * width));

        filter.step(sum, belief, new double[] {innovation}, 1);

        assertThat(belief.mean(0)).isCloseTo(innovation / (2 + noise), within(1e-12));
        assertThat(belief.covariance(0, 0)).isCloseTo(1 - 1 / (2 + noise), within(1e-12));
    }

    @Test
    void rejectsAGrossErrorAndSaysSo() {
        Filter filter = FilterKind.RSCKF.create(sum.layout());
        Belief belief = firstBelief(1);

        assertThat(filter.step(sum, belief, new double[] {9999}, 1).repaired()).isEqualTo(1);
        assertThat(belief.mean(0)).isCloseTo(0, within(1e-12));
        assertThat(belief.sd(0)).isCloseTo(1, within(1e-12));
        assertThat(filter.step(sum, belief, new double[] {1}, 1).repaired()).isZero();
    }
}
