package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;
import io.rotorstream.core.model.Sensor;
import io.rotorstream.core.model.Sensor.Role;
import io.rotorstream.core.model.State;
import java.util.List;
import java.util.Random;

/** A sprung cart in a wind, read by a potentiometer and an airspeed gauge: nonlinear, with an input of each kind. */
final class Cart implements DynamicModel {
    static final int FORCE = 0;
    static final int WIND = 1;
    static final int SUPPLY = 2;
    static final int WIPER = 3;
    static final int AIRSPEED = 4;
    static final double SECONDS = 0.05;

    private static final double[] NOISE = {0.2, 0.05, 0.02, 0.01, 0.05};
    private static final Layout LAYOUT = new Layout(
            List.of(State.of("position", 0.01), State.of("velocity", 0.05)),
            List.of(
                    Sensor.input("force", Role.TRANSITION_INPUT, 1, 100),
                    Sensor.input("wind", Role.SHARED_INPUT, 1, 100),
                    Sensor.input("supply", Role.OUTPUT_INPUT, 1, 100),
                    Sensor.output("wiper", 1),
                    Sensor.output("airspeed", 1)));

    @Override
    public Layout layout() {
        return LAYOUT;
    }

    @Override
    public void advance(double[] point, double[] inputs, double seconds) {
        double airspeed = point[2] - point[1];
        point[1] += seconds
                * (inputs[FORCE] * (1 + 0.02 * inputs[FORCE]) - 4 * point[0] + 0.2 * airspeed * Math.abs(airspeed));
        point[0] += seconds * point[1];
    }

    @Override
    public void outputs(double[] point, double[] inputs, double[] outputs) {
        outputs[0] = inputs[SUPPLY] / (2 + 0.5 * point[0]);
        outputs[1] = inputs[WIND] - point[1];
    }

    static Belief firstBelief() {
        Belief belief = new Belief(LAYOUT, NOISE);
        belief.set(0, 0.5, 0.1);
        belief.set(1, 0, 0.1);
        belief.set(2, 3, 0.05);
        return belief;
    }

    /** The true cart, drawn from the first belief and disturbed as the layout says. */
    static final class Run {
        final double[] point;
        final double[] noise = NOISE.clone();
        final double[] truth = new double[5];
        private final Random random;
        private int frame;

        Run(long seed) {
            random = new Random(seed);
            point = new double[] {
                0.5 + 0.1 * random.nextGaussian(), 0.1 * random.nextGaussian(), 3 + 0.05 * random.nextGaussian()
            };
        }

        double[] measure() {
            double time = ++frame * SECONDS;
            truth[FORCE] = Math.sin(0.7 * time);
            truth[WIND] = 3 + 0.5 * Math.sin(0.3 * time);
            truth[SUPPLY] = 10;
            new Cart().advance(point, truth, SECONDS);
            for (int i = 0; i < 2; i++) {
                point[i] += LAYOUT.state(i).drift() * Math.sqrt(SECONDS) * random.nextGaussian();
            }
            point[2] = truth[WIND];
            double[] outputs = new double[2];
            new Cart().outputs(point, truth, outputs);
            System.arraycopy(outputs, 0, truth, WIPER, 2);
            double[] measured = truth.clone();
            for (int m = 0; m < measured.length; m++) {
                measured[m] += noise[m] * random.nextGaussian();
            }
            return measured;
        }
    }
}
