package io.rotorstream.calibration;

import static io.rotorstream.calibration.Prediction.CURRENT_ERROR;
import static io.rotorstream.calibration.Prediction.POINT;
import static io.rotorstream.core.machine.SynchronousMachine.ANGLE;
import static io.rotorstream.core.machine.SynchronousMachine.EFD;
import static io.rotorstream.core.machine.SynchronousMachine.EQP;
import static io.rotorstream.core.machine.SynchronousMachine.SLIP;
import static io.rotorstream.core.machine.SynchronousMachine.TM;

import io.rotorstream.core.machine.SynchronousMachine;
import org.ejml.data.DMatrixRMaj;

/**
 * An extended Kalman filter that turns a stretch into whitened prediction errors of the voltage. Unlike the live
 * filters it adapts nothing and takes no decision, so that its errors are smooth in the parameters.
 */
final class InnovationFilter {
    /** The model's arithmetic between frames is no better than this, even where the data have no noise. */
    private static final double LEAST_NOISE = 1e-4;

    private static final double MOST_STARTING_SD = 0.15;
    private static final double STARTING_SLIP_SD = 0.01;
    private static final double TORQUE_OFFSET_SD = 0.05;

    final double[] point = new double[POINT];
    /** The latest frame's two whitened errors, and the logarithm of the determinant that whitened them. */
    final double[] errors = new double[2];

    double logDeterminant;
    final Prediction prediction;
    final double currentVariance;

    private final Candidate model;
    private final SynchronousMachine machine;
    private final Stretch data;
    private final Noise noise;

    private final double voltageVariance;

    private final DMatrixRMaj covariance = new DMatrixRMaj(POINT, POINT);
    private final double[][] slopes = new double[2][POINT];
    private final double[] edppSlopes = new double[POINT];
    private final double[] eqppSlopes = new double[POINT];
    private final double[] gain = new double[POINT];
    private final double[] shift = new double[POINT];

    InnovationFilter(Candidate model, Stretch data, Noise noise, double currentNoiseFactor, int substeps) {
        this.model = model;
        machine = model.machine;
        this.data = data;
        this.noise = noise;
        prediction = new Prediction(model, data, noise, substeps);
        voltageVariance = Math.pow(noise.sensorScale() * Math.max(LEAST_NOISE, data.voltage.noise), 2);
        currentVariance =
                currentNoiseFactor * Math.pow(noise.sensorScale() * Math.max(LEAST_NOISE, data.current.noise), 2);
        for (int flux = EQP; flux < machine.stateCount(); flux++) {
            double[] unit = new double[POINT];
            unit[flux] = 1;
            edppSlopes[flux] = machine.edpp(unit);
            eqppSlopes[flux] = machine.eqpp(unit);
        }
        model.rest(data, point);
        doubtRest(model.parameters.get("Td0p"));
    }

    /** The more the machine moves at the start, the further it may be from rest. */
    private void doubtRest(double fieldSeconds) {
        double sd =
                Math.min(MOST_STARTING_SD, 2 * Math.sqrt(voltageVariance + currentVariance) + 2 * data.startingMotion);
        doubt(ANGLE, sd);
        doubt(SLIP, STARTING_SLIP_SD);
        doubt(EFD, data.efd.measured() ? 0 : 2 * sd * fieldSeconds);
        doubt(TM, TORQUE_OFFSET_SD + (data.tm.measured() ? 0 : 2 * data.startingMotion));
        for (int flux = EQP; flux < machine.stateCount(); flux++) {
            doubt(flux, sd);
        }
        doubt(CURRENT_ERROR, Math.sqrt(currentVariance));
        doubt(CURRENT_ERROR + 1, Math.sqrt(currentVariance));
    }

    private void doubt(int index, double sd) {
        covariance.set(index, index, sd * sd);
    }

    /** Moves on to frame k and compares it with the prediction. The frames must be taken in turn, from 0. */
    void predict(int k) {
        if (k > 0) {
            prediction.advance(k, point, covariance, currentVariance);
        }
        double sin = Math.sin(point[ANGLE]);
        double cos = Math.cos(point[ANGLE]);
        double id = data.current.re[k] * sin - data.current.im[k] * cos;
        double iq = data.current.re[k] * cos + data.current.im[k] * sin;
        double vd = machine.vd(point, id, iq);
        double vq = machine.vq(point, id, iq);
        double ra = machine.ra();
        setSlope(ANGLE, -machine.xqpp() * id - ra * iq - vq, -machine.xdpp() * iq + ra * id + vd, sin, cos);
        for (int flux = EQP; flux < machine.stateCount(); flux++) {
            setSlope(flux, edppSlopes[flux], eqppSlopes[flux], sin, cos);
        }
        setSlope(CURRENT_ERROR, machine.xqpp() * cos - ra * sin, -machine.xdpp() * sin - ra * cos, sin, cos);
        setSlope(CURRENT_ERROR + 1, machine.xqpp() * sin + ra * cos, machine.xdpp() * cos - ra * sin, sin, cos);
        double bySpeed = model.voltageGain(point[SLIP]);
        setSlope(SLIP, model.speedEffect * vd / bySpeed, model.speedEffect * vq / bySpeed, sin, cos);
        voltage(k, point, errors);
        errors[0] = data.voltage.re[k] - errors[0];
        errors[1] = data.voltage.im[k] - errors[1];
    }

    /** Writes the voltage that frame k would show at any point. */
    void voltage(int k, double[] x, double[] parts) {
        double sin = Math.sin(x[ANGLE]);
        double cos = Math.cos(x[ANGLE]);
        double re = data.current.re[k] + x[CURRENT_ERROR];
        double im = data.current.im[k] + x[CURRENT_ERROR + 1];
        double id = re * sin - im * cos;
        double iq = re * cos + im * sin;
        double vd = model.voltageGain(x[SLIP]) * machine.vd(x, id, iq);
        double vq = model.voltageGain(x[SLIP]) * machine.vq(x, id, iq);
        parts[0] = vd * sin + vq * cos;
        parts[1] = vq * sin - vd * cos;
    }

    double sd(int index) {
        return Math.sqrt(covariance.get(index, index));
    }

    /** In the network's frame: errors that turned with the estimated rotor would feign knowledge of its angle. */
    private void setSlope(int index, double ofVd, double ofVq, double sin, double cos) {
        double bySpeed = model.voltageGain(point[SLIP]);
        slopes[0][index] = bySpeed * (ofVd * sin + ofVq * cos);
        slopes[1][index] = bySpeed * (ofVq * sin - ofVd * cos);
    }

    /** The variance of each part of frame k's voltage about the truth. */
    double sensorVariance(int k) {
        double shockError = noise.shockError() * data.shock[k];
        return voltageVariance + shockError * shockError;
    }

    /** The squared distance of the predicted frame from its prediction, in standard deviations. */
    double surprise(int k) {
        double first = spread(0) + sensorVariance(k);
        double cross = dot(slopes[1], gain);
        double second = spread(1) + sensorVariance(k) - cross * cross / first;
        double rest = errors[1] - cross / first * errors[0];
        return errors[0] * errors[0] / first + rest * rest / second;
    }

    /** Takes in the predicted frame, one part after the other, which whitens its errors. */
    void correct(double sensorVariance) {
        double determinant = 1;
        for (int part = 0; part < 2; part++) {
            double variance = spread(part) + sensorVariance;
            double error = errors[part] - (part == 0 ? 0 : dot(slopes[part], shift));
            double precision = 1 / variance;
            for (int i = 0; i < POINT; i++) {
                shift[i] = gain[i] * error * precision;
                point[i] += shift[i];
                for (int j = 0; j <= i; j++) {
                    double left = covariance.unsafe_get(i, j) - gain[i] * gain[j] * precision;
                    covariance.unsafe_set(i, j, left);
                    covariance.unsafe_set(j, i, left);
                }
            }
            errors[part] = error * Math.sqrt(precision);
            determinant *= variance;
        }
        logDeterminant = Math.log(determinant);
    }

    /** h P h' for one part, leaving P h' in the gain. */
    private double spread(int part) {
        for (int i = 0; i < POINT; i++) {
            double sum = 0;
            for (int j = 0; j < POINT; j++) {
                sum += covariance.unsafe_get(i, j) * slopes[part][j];
            }
            gain[i] = sum;
        }
        return dot(slopes[part], gain);
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < POINT; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
