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

    /** How long before the last frame an input may have jumped unnoticed, and how long if a repair hid it. */
    private static final double RECENT = 0.01;

    private static final double LONG_AGO = 0.06;
    private static final double LEAST_SHARE = 1.0 / (1 << 16);
    private static final double FOLLOWING_SECONDS = 0.03;
    private static final double DOUBT_SECONDS = 0.05;
    private static final double DISTURBANCE_SECONDS = 2;
    private static final double PROBATION_SECONDS = 0.5;
    /** The time that the other outputs need to show a state whose sensor was wrongly believed. */
    private static final double RELEARNING_SECONDS = 0.1;

    private final Layout layout;
    private final WlsCorrection solution;
    private final Observation frame;
    private final Hypothesis hypothesis = new Hypothesis();
    private final double[] residuals;
    private final double[] errorVariances;
    private int acquitted;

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
        int stillOff = stillOff(belief);
        hypothesis.leftOut = frame.missing | knownBad(stillOff);
        hypothesis.jumpShare = 0;
        hypothesis.doubt = belief.doubt < LEAST_SHARE ? 0 : belief.doubt * Math.exp(-frame.seconds / DOUBT_SECONDS);
        report.fit = solution.solve(model, belief, frame, hypothesis) ? explain(model, belief, report) : Fit.DIVERGED;
        report.repaired = hypothesis.leftOut & ~frame.missing;
        // One frame's noise can clear a sensor that has not come back, so that one stays a suspect for the next.
        belief.suspects = report.repaired | (belief.suspects & frame.missing) | (stillOff & ~acquitted);
        belief.doubt = hypothesis.doubt;
        putOnProbation(belief, report.repaired);
        if (report.fit != Fit.CONSISTENT || Integer.bitCount(frame.jumped & ~report.repaired) > 1) {
            belief.disturbedFor = DISTURBANCE_SECONDS;
        }
    }

    /** The suspects that have not come back to their course. */
    private int stillOff(Belief belief) {
        int stillOff = 0;
        for (int s = 0; s < layout.sensors(); s++) {
            if (has(belief.suspects, s)
                    && (frame.squaredDistance(s, frame.measured, frame.course) > belief.firstError[s] / 4
                            || belief.probation[s] > 0)) {
                stillOff |= 1 << s;
            }
        }
        return stillOff;
    }

    /** Those that their residuals could clear wrongly: the ones that hide each other, and the ones that read a state. */
    private int knownBad(int stillOff) {
        int readingStates = 0;
        for (int s = 0; s < layout.sensors(); s++) {
            readingStates |= has(stillOff, s) && layout.sensor(s).state() >= 0 ? 1 << s : 0;
        }
        return Integer.bitCount(stillOff & ~readingStates) > 1 ? stillOff : readingStates;
    }

    /** A jump in a state's own sensor shows in the other outputs only later, so it is believed on probation. */
    private void putOnProbation(Belief belief, int repaired) {
        for (int s = 0; s < layout.sensors(); s++) {
            belief.probation[s] = Math.max(0, belief.probation[s] - frame.seconds);
            if (layout.sensor(s).state() >= 0 && has(frame.jumped & ~repaired, s)) {
                belief.probation[s] = PROBATION_SECONDS;
                belief.firstError[s] = frame.squaredDistance(s, frame.measured, frame.course);
            }
        }
    }

    /** Takes back a believed jump, if the frame fits once the sensor is left out and its state let go. */
    private boolean revokeProbation(DynamicModel model, Belief belief) {
        for (int s = 0; s < layout.sensors(); s++) {
            if (belief.probation[s] > 0 && !has(hypothesis.leftOut | frame.jumped, s)) {
                boolean needless = inputJumpExplains(model, belief, RECENT);
                hypothesis.leftOut |= 1 << s;
                // A small jump, such as noise makes now and then, must not take the blame for a large residual.
                double jump = layout.state(layout.sensor(s).state()).jump();
                double share = Math.min(1, 4 * belief.firstError[s] / (jump * jump));
                if (!needless && inputJumpExplains(model, belief, LONG_AGO, share)) {
                    belief.probation[s] = RELEARNING_SECONDS;
                    return true;
                }
                hypothesis.leftOut &= ~(1 << s);
                solution.solve(model, belief, frame, hypothesis);
            }
        }
        return false;
    }

    private Fit explain(DynamicModel model, Belief belief, StepReport report) {
        acquitted = 0;
        solution.report(report);
        boolean unaccounted = (belief.suspects & ~hypothesis.leftOut) == 0;
        if (unaccounted && solution.largestNormalizedResidual() > THRESHOLD && revokeProbation(model, belief)) {
            return Fit.INPUT_JUMPED;
        }
        while (blameOneMore(model, belief)) {
            // Each round leaves out another sensor, so the rounds end.
        }
        solution.report(report);
        if (solution.largestNormalizedResidual() <= THRESHOLD) {
            return Fit.CONSISTENT;
        }
        boolean creptUp = acquitted != 0 || (frame.jumped & ~hypothesis.leftOut) == 0;

        if (inputJumpExplains(model, belief, RECENT) || (creptUp && inputJumpExplains(model, belief, LONG_AGO))) {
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
        for (int s = 0; s < layout.sensors(); s++) {
            if (has(frame.jumped, s)) {
                belief.firstError[s] = frame.squaredDistance(s, frame.measured, frame.course);
            }
        }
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
        while (accused != 0) {
            int suspects = accused & belief.suspects;
            int sensor = mostSuspicious(suspects != 0 ? suspects : accused);
            if (suspects != 0 ? staysBad(model, belief, sensor) : wentBad(model, belief, sensor)) {
                return true;
            }
            accused &= ~(1 << sensor);
        }
        solution.solve(model, belief, frame, hypothesis);
        return false;
    }

    private boolean wentBad(DynamicModel model, Belief belief, int sensor) {
        boolean alone = (frame.jumped & ~hypothesis.leftOut) == 1 << sensor;
        if ((belief.disturbedFor > 0 || !alone) && inputJumpExplains(model, belief, RECENT)) {
            return false;
        }
        if ((belief.suspects & hypothesis.leftOut) != 0 && inputJumpExplains(model, belief, LONG_AGO)) {
            acquitted |= 1 << sensor;
            return false;
        }
        hypothesis.leftOut |= 1 << sensor;
        if (solution.solve(model, belief, frame, hypothesis)) {
            double error = frame.squaredDistance(sensor, frame.measured, solution.fitted);
            double offCourse = frame.squaredDistance(sensor, frame.course, solution.fitted);
            double noise = errorVariances[sensor] + layout.sensor(sensor).size() * belief.agitation[sensor];
            // Back on course: to a seventh of the error, or, if all else is still, to the noise and half the error.
            if (offCourse <= error / 50 || (alone && offCourse <= Math.min(error / 4, 9 * noise + error / 50))) {
                belief.firstError[sensor] = error;
                belief.probation[sensor] = 0;
                blameThoseThatLeaptWith(model, belief, sensor);
                return true;
            }
        }
        hypothesis.leftOut &= ~(1 << sensor);
        return false;
    }

    /** If a sensor's true value kept its course, nothing happened, and an input that leapt with it failed with it. */
    private void blameThoseThatLeaptWith(DynamicModel model, Belief belief, int sensor) {
        for (int s = 0; s < layout.sensors() && layout.sensor(sensor).state() < 0; s++) {
            if (layout.first(s) < layout.inputs() && has(frame.leapt & ~hypothesis.leftOut, s)) {
                hypothesis.leftOut |= 1 << s;
                belief.firstError[s] = frame.squaredDistance(s, frame.measured, frame.course);
                solution.solve(model, belief, frame, hypothesis);
            }
        }
    }

    /** A sensor fails by a step. An error that grows from little, or shrinks to little, may be the filter's own. */
    private boolean staysBad(DynamicModel model, Belief belief, int sensor) {
        hypothesis.leftOut |= 1 << sensor;
        solution.solve(model, belief, frame, hypothesis);
        double growth = frame.squaredDistance(sensor, frame.measured, solution.fitted) / belief.firstError[sensor];
        if (growth > 1.0 / 16 && growth < 2) {
            // The error of a wrong gain swells and shrinks with the swing, far more slowly than the filter's own grows.
            belief.firstError[sensor] *= 1 + (growth - 1) * Math.min(1, frame.seconds / FOLLOWING_SECONDS);
            return true;
        }
        hypothesis.leftOut &= ~(1 << sensor);
        if (growth < 0.01 || inputJumpExplains(model, belief, LONG_AGO)) {
            acquitted |= 1 << sensor;
            return false;
        }
        hypothesis.leftOut |= 1 << sensor;
        solution.solve(model, belief, frame, hypothesis);
        return true;
    }

    private int accuse(Belief belief) {
        int accused = 0;
        for (int s = 0; s < layout.sensors(); s++) {
            residuals[s] = solution.normalizedResidual(s);
            // An input that jumps widens the prediction, and so hides part of its own residual.
            boolean loneInput = frame.jumped == 1 << s && layout.first(s) < layout.inputs();
            boolean suspect = has(belief.suspects, s);
            if ((suspect || has(frame.jumped, s))
                    && residuals[s] > (suspect || loneInput ? SUSPECT_THRESHOLD : THRESHOLD)) {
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

    private boolean inputJumpExplains(DynamicModel model, Belief belief, double secondsBeforeLastFrame) {
        return inputJumpExplains(model, belief, secondsBeforeLastFrame, 1);
    }

    private boolean inputJumpExplains(DynamicModel model, Belief belief, double secondsBeforeLastFrame, double share) {
        hypothesis.jumpShare = share;
        hypothesis.jumpAge = frame.seconds + secondsBeforeLastFrame;
        boolean explains = passes(model, belief, SUSPECT_THRESHOLD);
        hypothesis.jumpShare = 0;
        return explains;
    }

    private boolean passes(DynamicModel model, Belief belief, double threshold) {
        return solution.solve(model, belief, frame, hypothesis) && solution.largestNormalizedResidual() <= threshold;
    }
}
