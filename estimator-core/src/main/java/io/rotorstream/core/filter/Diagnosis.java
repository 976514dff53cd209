package io.rotorstream.core.filter;

import static io.rotorstream.core.filter.Observation.has;

import io.rotorstream.core.filter.StepReport.Fit;
import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;

/**
 * The largest-normalized-residual test (eqs. 19 to 22), and what to make of a frame that fails it.
 *
 * <p>With few redundant equations several sensors share the largest residual, and a false repair locks the filter out.
 * So a sensor is blamed only if it left its own course and its repair puts it back. Failing that, an unmeasured input
 * moved fast, or the model is off.
 */
final class Diagnosis {
    /** The paper's kappa. */
    private static final double THRESHOLD = 5;
    /** A sensor that was bad in the last frame must do better than others to be believed. */
    private static final double SUSPECT_THRESHOLD = 3.5;
    /** An excuse is made just wide enough for the frame to be this ordinary. */
    private static final double ORDINARY = 2.5;

    private static final double LEAST_SHARE = 1.0 / (1 << 16);
    private static final double DOUBT_SECONDS = 0.05;
    private static final double DISTURBANCE_SECONDS = 2;

    private final Layout layout;
    private final WlsCorrection solution;
    private final Observation frame;
    private final Hypothesis hypothesis = new Hypothesis();
    private final double[] residuals;
    private final double[] errorVariances;

    Diagnosis(Layout layout, WlsCorrection solution, Observation frame) {
        this.layout = layout;
        this.solution = solution;
        this.frame = frame;
        residuals = new double[layout.sensors()];
        errorVariances = new double[layout.sensors()];
    }

    /** Leaves the solution at the account of the frame that stands, and reports on it. */
    void examine(DynamicModel model, Belief belief, StepReport report) {
        belief.disturbedFor = Math.max(0, belief.disturbedFor - frame.seconds);
        hypothesis.leftOut = frame.missing;
        hypothesis.jumpShare = 0;
        hypothesis.doubt = belief.doubt < LEAST_SHARE ? 0 : belief.doubt * Math.exp(-frame.seconds / DOUBT_SECONDS);
        report.fit = solution.solve(model, belief, frame, hypothesis) ? explain(model, belief, report) : Fit.DIVERGED;
        report.repaired = hypothesis.leftOut & ~frame.missing;
        belief.suspects = report.repaired | (belief.suspects & frame.missing);
        belief.doubt = hypothesis.doubt;
        if (report.fit != Fit.CONSISTENT || Integer.bitCount(frame.jumped & ~report.repaired) > 1) {
            belief.disturbedFor = DISTURBANCE_SECONDS;
        }
    }

    private Fit explain(DynamicModel model, Belief belief, StepReport report) {
        while (blameOneMore(model, belief)) {
            // Each round leaves out another sensor, so the rounds end.
        }
        solution.report(report);
        if (solution.largestNormalizedResidual() <= THRESHOLD) {
            return Fit.CONSISTENT;
        }
        if (inputJumpExplains(model, belief, Hypothesis.NO_STATE)) {
            hypothesis.jumpShare = LEAST_SHARE;
            while (!passes(model, belief, ORDINARY) && hypothesis.jumpShare < 1) {
                hypothesis.jumpShare *= 4;
            }
            return Fit.INPUT_JUMPED;
        }
        double standingDoubt = hypothesis.doubt;
        do {
            hypothesis.doubt = Math.min(1, Math.max(LEAST_SHARE, 4 * hypothesis.doubt));
        } while (!passes(model, belief, ORDINARY) && hypothesis.doubt < 1);
        if (passes(model, belief, THRESHOLD)) {
            return Fit.MODEL_OFF;
        }
        // No model is that wrong, so several sensors failed at once.
        hypothesis.doubt = standingDoubt;
        hypothesis.leftOut |= frame.jumped;
        if (!passes(model, belief, THRESHOLD)) {
            return Fit.DIVERGED;
        }
        solution.report(report);
        return Fit.CONSISTENT;
    }

    /** Tries the accused, largest residual first. Either way the solution is left at the hypothesis that stands. */
    private boolean blameOneMore(DynamicModel model, Belief belief) {
        int accused = accuse(belief);
        if (accused == 0) {
            return false;
        }
        int leftOut = hypothesis.leftOut;
        boolean disturbed = belief.disturbedFor > 0 || Integer.bitCount(frame.jumped & ~leftOut) > 1;
        while (accused != 0) {
            int suspects = accused & belief.suspects;
            int sensor = mostSuspicious(suspects != 0 ? suspects : accused);
            accused &= ~(1 << sensor);
            boolean suspect = has(belief.suspects, sensor);
            // An input's own sensor cannot plead that the input jumped, unless something is afoot to make it jump.
            int steady = suspect ? layout.sensor(sensor).state() : Hypothesis.NO_STATE;
            if ((suspect || disturbed) && inputJumpExplains(model, belief, steady)) {
                continue;
            }
            hypothesis.leftOut = leftOut | 1 << sensor;
            if (solution.solve(model, belief, frame, hypothesis) && (suspect || repairRestoresCourse(belief, sensor))) {
                return true;
            }
            hypothesis.leftOut = leftOut;
        }
        solution.solve(model, belief, frame, hypothesis);
        return false;
    }

    private int accuse(Belief belief) {
        int accused = 0;
        for (int s = 0; s < layout.sensors(); s++) {
            residuals[s] = solution.normalizedResidual(s);
            if (has(belief.suspects, s)
                    ? residuals[s] > SUSPECT_THRESHOLD
                    : residuals[s] > THRESHOLD && has(frame.jumped, s)) {
                accused |= 1 << s;
                errorVariances[s] = 0;
                for (int m = layout.first(s); m < layout.end(s); m++) {
                    errorVariances[s] += 1 / solution.information(m);
                }
            }
        }
        return accused;
    }

    private int mostSuspicious(int accused) {
        int most = Integer.numberOfTrailingZeros(accused);
        for (int s = most + 1; s < layout.sensors(); s++) {
            if (has(accused, s) && residuals[s] > residuals[most]) {
                most = s;
            }
        }
        return most;
    }

    /** Near the course means within its noise, or within a seventh of a gross error, and never over half the error. */
    private boolean repairRestoresCourse(Belief belief, int sensor) {
        double error = frame.squaredDistance(sensor, frame.measured, solution.fitted);
        double offCourse = frame.squaredDistance(sensor, frame.course, solution.fitted);
        double noise = errorVariances[sensor] + layout.sensor(sensor).size() * belief.agitation[sensor];
        return offCourse <= Math.min(error / 4, 9 * noise + error / 50);
    }

    private boolean inputJumpExplains(DynamicModel model, Belief belief, int steadyState) {
        hypothesis.jumpShare = 1;
        hypothesis.steadyState = steadyState;
        boolean explains = passes(model, belief, SUSPECT_THRESHOLD);
        hypothesis.jumpShare = 0;
        hypothesis.steadyState = Hypothesis.NO_STATE;
        return explains;
    }

    private boolean passes(DynamicModel model, Belief belief, double threshold) {
        return solution.solve(model, belief, frame, hypothesis) && solution.largestNormalizedResidual() <= threshold;
    }
}
