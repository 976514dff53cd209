package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;
import io.rotorstream.core.model.Sensor;
import io.rotorstream.core.model.Sensor.Role;
import io.rotorstream.core.model.State;
import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;

/** A damped oscillator, x' = A x + B u and y = H x, with one input and two outputs, and its textbook Kalman filter. */
final class LinearSystem implements DynamicModel {
    static final double SECONDS = 0.02;
    static final double INPUT_NOISE = 0.3;

    private static final double[] DRIFT = {0.05, 0.2};
    private static final double[] OUTPUT_NOISE = {0.02, 0.05};
    private static final SimpleMatrix A = new SimpleMatrix(new double[][] {{1, 0.02}, {-0.18, 0.98}});
    private static final SimpleMatrix B = new SimpleMatrix(new double[] {0, 0.02});
    private static final SimpleMatrix H = new SimpleMatrix(new double[][] {{1, 0}, {0.5, 1}});
    private static final Layout LAYOUT = new Layout(
            List.of(State.of("position", DRIFT[0]), State.of("velocity", DRIFT[1])),
            List.of(
                    Sensor.input("force", Role.TRANSITION_INPUT, 1, 10),
                    Sensor.output("first", 1),
                    Sensor.output("second", 1)));

    @Override
    public Layout layout() {
        return LAYOUT;
    }

    @Override
    public void advance(double[] point, double[] inputs, double seconds) {
        SimpleMatrix next = A.mult(new SimpleMatrix(point)).plus(B.scale(inputs[0]));
        point[0] = next.get(0);
        point[1] = next.get(1);
    }

    @Override
    public void outputs(double[] point, double[] inputs, double[] outputs) {
        SimpleMatrix y = H.mult(new SimpleMatrix(point));
        outputs[0] = y.get(0);
        outputs[1] = y.get(1);
    }

    static Belief firstBelief() {
        Belief belief = new Belief(LAYOUT, INPUT_NOISE, OUTPUT_NOISE[0], OUTPUT_NOISE[1]);
        belief.set(0, 0, 1);
        belief.set(1, 0, 1);
        return belief;
    }

    /** One row a frame: the measured input and outputs. */
    double[][] measure(int frames, long seed) {
        Random random = new Random(seed);
        double[] x = {0.5, -0.3};
        double[] y = new double[2];
        double[][] rows = new double[frames][];
        for (int k = 0; k < frames; k++) {
            double[] force = {Math.sin(0.1 * k)};
            advance(x, force, SECONDS);
            for (int i = 0; i < 2; i++) {
                x[i] += DRIFT[i] * Math.sqrt(SECONDS) * random.nextGaussian();
            }
            outputs(x, force, y);
            rows[k] = new double[] {
                force[0] + INPUT_NOISE * random.nextGaussian(),
                y[0] + OUTPUT_NOISE[0] * random.nextGaussian(),
                y[1] + OUTPUT_NOISE[1] * random.nextGaussian()
            };
        }
        return rows;
    }

    static final class KalmanFilter {
        SimpleMatrix x = new SimpleMatrix(2, 1);
        SimpleMatrix p = SimpleMatrix.identity(2);

        /** Noise levels are standard deviations: the input's, then the outputs'. */
        void step(double[] row, double... noise) {
            SimpleMatrix q = SimpleMatrix.diag(DRIFT[0] * DRIFT[0], DRIFT[1] * DRIFT[1])
                    .scale(SECONDS)
                    .plus(B.mult(B.transpose()).scale(noise[0] * noise[0]));
            x = A.mult(x).plus(B.scale(row[0]));
            p = A.mult(p).mult(A.transpose()).plus(q);
            for (int k = 0; k < 2; k++) {
                if (!Double.isNaN(row[1 + k])) {
                    SimpleMatrix h = H.getRow(k);
                    double s = h.mult(p).mult(h.transpose()).get(0) + noise[1 + k] * noise[1 + k];
                    SimpleMatrix gain = p.mult(h.transpose()).divide(s);
                    x = x.plus(gain.scale(row[1 + k] - h.mult(x).get(0)));
                    p = p.minus(gain.mult(h).mult(p));
                }
            }
        }
    }
}
