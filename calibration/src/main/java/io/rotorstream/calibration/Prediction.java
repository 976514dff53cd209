package io.rotorstream.calibration;

import static io.rotorstream.calibration.Candidate.STATES;
import static io.rotorstream.core.machine.SynchronousMachine.ANGLE;
import static io.rotorstream.core.machine.SynchronousMachine.EFD;
import static io.rotorstream.core.machine.SynchronousMachine.EQP;
import static io.rotorstream.core.machine.SynchronousMachine.SLIP;
import static io.rotorstream.core.machine.SynchronousMachine.TM;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Carries a point and its covariance from frame to frame under the measured current. A point is the states, then the
 * error of the latest current, which drives two steps and shows in the voltage between them.
 */
final class Prediction implements Candidate.Motion {
    static final int CURRENT_ERROR = STATES;
    static final int POINT = STATES + 2;

    private static final int NEW_ERROR = POINT;
    private static final int CAUSES = POINT + 2;
    private static final double NUDGE = 1e-5;
    /** How much of a jump, and of a bulge, the path between two frames may be off in any direction. */
    private static final double JUMP_ERROR = 0.05;

    private static final double BULGE_ERROR = 0.3;
    /** While the angle is unsure, the fluxes that fit the voltage lie on an arc, of which a Gaussian holds the tangent. */
    private static final double ARC = 10;

    private final Candidate model;
    private final Stretch data;
    private final Noise noise;
    private final int substeps;
    private final double inertia;
    private final double fieldSeconds;
    private final double[] causes = new double[CAUSES];
    private final double[] next = new double[STATES];
    private final double[] direction = new double[STATES];
    private final DMatrixRMaj slopes = new DMatrixRMaj(POINT, CAUSES);
    private final DMatrixRMaj joint = new DMatrixRMaj(CAUSES, CAUSES);
    private final DMatrixRMaj product = new DMatrixRMaj(POINT, CAUSES);
    private int frame;
    private double startAngle;
    private double startSin;
    private double startCos;

    Prediction(Candidate model, Stretch data, Noise noise, int substeps) {
        this.model = model;
        this.data = data;
        this.noise = noise;
        this.substeps = substeps;
        inertia = 2 * model.parameters.get("H");
        fieldSeconds = model.parameters.get("Td0p");
        slopes.set(CURRENT_ERROR, NEW_ERROR, 1);
        slopes.set(CURRENT_ERROR + 1, NEW_ERROR + 1, 1);
    }

    /** Moves on to frame k, whose current has the given variance in each part. */
    void advance(int k, double[] point, DMatrixRMaj covariance, double currentVariance) {
        begin(k, point);
        for (int cause = 0; cause < CAUSES; cause++) {
            step(point, cause, NUDGE);
            for (int i = 0; i < STATES; i++) {
                slopes.unsafe_set(i, cause, (causes[i] - next[i]) / NUDGE);
            }
        }
        end(point);

        addDrift(covariance);
        CommonOps_DDRM.insert(covariance, joint, 0, 0);
        joint.unsafe_set(NEW_ERROR, NEW_ERROR, currentVariance);
        joint.unsafe_set(NEW_ERROR + 1, NEW_ERROR + 1, currentVariance);
        CommonOps_DDRM.multTransB(slopes, joint, product);
        CommonOps_DDRM.multTransB(product, slopes, covariance);
        addPathError(covariance);
    }

    /** Moves a point alone on to frame k. */
    void move(int k, double[] point) {
        begin(k, point);
        end(point);
    }

    /** Adds the doubt that the step to frame k brings to a point that is known exactly. */
    void addStepError(int k, double[] point, DMatrixRMaj covariance, double currentVariance) {
        DMatrixRMaj added = new DMatrixRMaj(POINT, POINT);
        advance(k, point.clone(), added, currentVariance);
        CommonOps_DDRM.addEquals(covariance, added);
    }

    private void begin(int k, double[] point) {
        frame = k;
        startAngle = point[ANGLE];
        startSin = Math.sin(startAngle);
        startCos = Math.cos(startAngle);
        step(point, 0, 0);
        System.arraycopy(causes, 0, next, 0, STATES);
    }

    private void end(double[] point) {
        System.arraycopy(next, 0, point, 0, STATES);
        Arrays.fill(point, CURRENT_ERROR, POINT, 0);
    }

    private void step(double[] point, int nudged, double nudge) {
        System.arraycopy(point, 0, causes, 0, POINT);
        Arrays.fill(causes, NEW_ERROR, CAUSES, 0);
        causes[nudged] += nudge;
        model.integrate(this, causes, data.step(frame), substeps);
    }

    @Override
    public void rates(double[] x, double share, double[] rates) {
        double re = data.current.reAt(frame, share) + (1 - share) * causes[CURRENT_ERROR] + share * causes[NEW_ERROR];
        double im = data.current.imAt(frame, share)
                + (1 - share) * causes[CURRENT_ERROR + 1]
                + share * causes[NEW_ERROR + 1];
        // The rotor turns little within a step, so a short series serves for the sine and cosine of its turn.
        double turn = x[ANGLE] - startAngle;
        double squared = turn * turn;
        double turnSin = turn * (1 - squared * (1.0 / 6 - squared * (1.0 / 120)));
        double turnCos = 1 - squared * (0.5 - squared * (1.0 / 24 - squared * (1.0 / 720)));
        double sin = startSin * turnCos + startCos * turnSin;
        double cos = startCos * turnCos - startSin * turnSin;
        model.rates(data, frame, share, x, re * sin - im * cos, re * cos + im * sin, rates);
    }

    /**
     * Unmeasured inputs drift in proportion to 2H and T'd0. Otherwise a fit could shrink its residuals by making the
     * machine light, and so its predictions vague.
     */
    private void addDrift(DMatrixRMaj covariance) {
        double seconds = data.step(frame);
        double exposure = seconds * data.unrest[frame] * data.unrest[frame];
        double arc = ARC * square(covariance.get(ANGLE, ANGLE)) * seconds;
        for (int flux = EQP; flux < model.machine.stateCount(); flux++) {
            covariance.add(flux, flux, square(noise.fluxDrift()) * exposure + arc);
        }
        covariance.add(TM, TM, square(noise.accelerationDrift() * inertia) * exposure);
        if (data.tm.measured()) {
            covariance.add(SLIP, SLIP, data.tm.stepVariance(frame) * square(seconds / inertia));
        }
        if (data.efd.measured()) {
            covariance.add(EQP, EQP, data.efd.stepVariance(frame) * square(seconds / fieldSeconds));
        } else {
            covariance.add(EFD, EFD, square(noise.fieldDrift() * fieldSeconds) * exposure);
        }
    }

    /** A jump comes at any instant of its step, which leaves both the mean and the tilt of the current's path unsure. */
    private void addPathError(DMatrixRMaj covariance) {
        PhasorPath current = data.current;
        double stray = BULGE_ERROR * current.bulge(frame);
        if (current.jumps[frame]) {
            double re = current.re[frame] - current.re[frame - 1];
            double im = current.im[frame] - current.im[frame - 1];
            widen(covariance, re / Math.sqrt(12), im / Math.sqrt(12), 1);
            widen(covariance, re / 4, im / 4, -1);
            stray = JUMP_ERROR * current.change(frame);
        }
        widen(covariance, stray, 0, 1);
        widen(covariance, 0, stray, 1);
    }

    /** Adds an error of the step's closing current, which its opening one shares with the given sign. */
    private void widen(DMatrixRMaj covariance, double re, double im, int sign) {
        for (int i = 0; i < STATES; i++) {
            direction[i] = re * (slopes.unsafe_get(i, NEW_ERROR) + sign * slopes.unsafe_get(i, CURRENT_ERROR))
                    + im * (slopes.unsafe_get(i, NEW_ERROR + 1) + sign * slopes.unsafe_get(i, CURRENT_ERROR + 1));
        }
        for (int i = 0; i < STATES; i++) {
            for (int j = 0; j < STATES; j++) {
                covariance.data[i * POINT + j] += direction[i] * direction[j];
            }
        }
    }

    private static double square(double x) {
        return x * x;
    }
}
