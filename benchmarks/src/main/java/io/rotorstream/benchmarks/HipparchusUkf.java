package io.rotorstream.benchmarks;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.core.machine.CurrentDrivenMachine;
import io.rotorstream.core.machine.MachineEquations;
import io.rotorstream.core.machine.SynchronousMachine;
import io.rotorstream.core.tracking.Reading;
import java.util.Arrays;
import java.util.stream.DoubleStream;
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

/**
 * The filter's peer: Hipparchus's UKF on the same model. It does less, as it takes the current as exact, tests no
 * residual and adapts no noise.
 */
final class HipparchusUkf implements UnscentedProcess<HipparchusUkf.Sample> {
    private static final double FIRST_SD = 0.01;

    record Sample(double getTime, RealVector getValue, RealMatrix getCovariance) implements Measurement {}

    private final CurrentDrivenMachine model;
    private final int states;
    private final RealMatrix processNoise;
    private final RealMatrix sensorNoise;
    private final UnscentedKalmanFilter<Sample> filter;
    private final double[] point;
    private final double[] lastCurrent = new double[2];
    private final double[] current = new double[2];

    /** Starts at rest, from the first frame. */
    HipparchusUkf(Generator generator, Reading first) {
        MachineEquations machine = generator.model().equations(generator.parameters(), generator.frequencyHz());
        model = new CurrentDrivenMachine(machine);
        states = machine.stateCount();
        point = new double[model.layout().pointSize()];
        double rootSeconds = Math.sqrt(1.0 / Story.FRAMES_PER_SECOND);
        processNoise = variances(machine.states().stream().mapToDouble(state -> state.drift() * rootSeconds));
        SensorNoise noise = generator.noise();
        sensorNoise = variances(DoubleStream.of(noise.voltage(), noise.voltage(), noise.efd(), noise.tm()));

        RealVector outputs = take(first).getValue();
        var rest = new double[states];
        machine.steadyState(outputs.getEntry(0), outputs.getEntry(1), current[0], current[1], rest);
        var start = new ProcessEstimate(
                first.timeMicros() / 1e6,
                new ArrayRealVector(rest),
                variances(Arrays.stream(rest).map(unused -> FIRST_SD)));
        filter = new UnscentedKalmanFilter<>(
                new CholeskyDecomposer(1e-10, 1e-20), this, start, new JulierUnscentedTransform(states, 0));
    }

    /** Returns the rotor angle. */
    double track(Reading reading) {
        return filter.estimationStep(take(reading)).getState().getEntry(SynchronousMachine.ANGLE);
    }

    private Sample take(Reading reading) {
        System.arraycopy(current, 0, lastCurrent, 0, 2);
        current[0] = reading.currentMagnitude() * Math.cos(reading.currentAngle());
        current[1] = reading.currentMagnitude() * Math.sin(reading.currentAngle());
        double[] outputs = {
            reading.voltageMagnitude() * Math.cos(reading.voltageAngle()),
            reading.voltageMagnitude() * Math.sin(reading.voltageAngle()),
            reading.measuredEfd(),
            reading.measuredTm()
        };
        return new Sample(reading.timeMicros() / 1e6, new ArrayRealVector(outputs, false), sensorNoise);
    }

    @Override
    public UnscentedEvolution getEvolution(double previousTime, RealVector[] points, Sample sample) {
        var advanced = new RealVector[points.length];
        for (int p = 0; p < points.length; p++) {
            place(points[p]);
            System.arraycopy(lastCurrent, 0, point, states, 2);
            model.advance(point, current, sample.getTime() - previousTime);
            advanced[p] = new ArrayRealVector(point, 0, states);
        }
        return new UnscentedEvolution(sample.getTime(), advanced);
    }

    @Override
    public RealVector[] getPredictedMeasurements(RealVector[] points, Sample sample) {
        var predicted = new RealVector[points.length];
        for (int p = 0; p < points.length; p++) {
            place(points[p]);
            var outputs = new double[model.layout().outputs()];
            model.outputs(point, current, outputs);
            predicted[p] = new ArrayRealVector(outputs, false);
        }
        return predicted;
    }

    private void place(RealVector state) {
        for (int i = 0; i < states; i++) {
            point[i] = state.getEntry(i);
        }
    }

    @Override
    public RealMatrix getProcessNoiseMatrix(double previousTime, RealVector state, Sample sample) {
        return processNoise;
    }

    @Override
    public RealVector getInnovation(Sample sample, RealVector predicted, RealVector state, RealMatrix covariance) {
        return sample.getValue().subtract(predicted);
    }

    private static RealMatrix variances(DoubleStream deviations) {
        return MatrixUtils.createRealDiagonalMatrix(
                deviations.map(sd -> sd * sd).toArray());
    }
}
