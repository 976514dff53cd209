package io.rotorstream.core.filter;

import io.rotorstream.core.filter.StepReport.Fit;
import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;

/**
 * The adaptive iterated cubature Kalman filter with uncertain inputs, from Huang and Lin, "Dynamic State Estimation for
 * Power Systems with Uncertain Inputs". Equation numbers in this package are that paper's; docs/method.md lists the
 * departures from it.
 */
final class AickfUci implements Filter {
    private static final double TOLERANCE = 0.05;
    private static final int MOST_ITERATIONS = 6;

    private final Layout layout;
    private final Observation frame;
    private final WlsCorrection solution;
    private final Diagnosis diagnosis;
    private final StepReport report;

    AickfUci(Layout layout) {
        this.layout = layout;
        frame = new Observation(layout);
        solution = new WlsCorrection(layout, TOLERANCE, MOST_ITERATIONS);
        diagnosis = new Diagnosis(layout, solution, frame);
        report = new StepReport(layout);
    }

    @Override
    public StepReport step(DynamicModel model, Belief belief, double[] measurements, double seconds) {
        frame.take(model, belief, measurements, seconds);
        diagnosis.examine(model, belief, report);
        if (report.fit == Fit.DIVERGED) {
            return report;
        }
        solution.commit(belief);
        frame.learnAgitation(belief, frame.missing | report.repaired);
        if (seconds > 0 && report.fit == Fit.CONSISTENT && report.repaired == 0 && Integer.bitCount(frame.jumped) < 2) {
            NoiseAdaptation.learn(layout, belief, solution, frame);
        }
        Roughness.learn(layout, belief, frame);
        return report;
    }
}
