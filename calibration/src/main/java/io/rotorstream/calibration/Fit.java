package io.rotorstream.calibration;

import java.util.Arrays;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.ValueAndJacobianFunction;
import org.hipparchus.util.Pair;

/**
 * Least squares on the whitened prediction errors, the prior and the barriers, over some of the unknowns. The
 * likelihood's determinant is left out on purpose: with noise on the inputs this is total least squares, which is
 * consistent, while the determinant would draw every reactance towards zero.
 */
final class Fit implements ValueAndJacobianFunction {
    private static final double NUDGE = 1e-4;
    /** The residual of a machine that is impossible, or on which the filter breaks down. */
    private static final double REFUSAL = 1e6;
    /** A gain in the sum of squares that is a small part of one standard deviation's worth. */
    private static final double NO_GAIN = 0.05;

    private static final int MOST_ITERATIONS = 30;

    private final Likelihood likelihood;
    private final Unknowns unknowns;
    private final double[] start;
    private final int[] free;
    private double[] lastPoint = {};
    private double[] lastResiduals = {};

    /** The unknowns that are not free stay at their start. */
    Fit(Likelihood likelihood, Unknowns unknowns, double[] start, int[] free) {
        this.likelihood = likelihood;
        this.unknowns = unknowns;
        this.start = start;
        this.free = free;
    }

    static Solver solver() {
        return (likelihood, unknowns, start, free) -> new Fit(likelihood, unknowns, start, free).solve();
    }

    /** All the coordinates, at the best fit. */
    private double[] solve() {
        double[] first = Arrays.stream(free).mapToDouble(i -> start[i]).toArray();
        if (!isPossible(first)) {
            throw new ArithmeticException("the model cannot follow the recording");
        }
        LeastSquaresProblem problem = new LeastSquaresBuilder()
                .model(this)
                .start(first)
                .target(new double[residuals(first).length])
                .lazyEvaluation(true)
                .checker((iteration, before, now) ->
                        iteration >= MOST_ITERATIONS || before.getChiSquare() - now.getChiSquare() < NO_GAIN)
                .maxIterations(Integer.MAX_VALUE)
                .maxEvaluations(Integer.MAX_VALUE)
                .build();
        return placed(new LevenbergMarquardtOptimizer()
                .withInitialStepBoundFactor(1e4)
                .withCostRelativeTolerance(1e-7)
                .withParameterRelativeTolerance(1e-7)
                .optimize(problem)
                .getPoint()
                .toArray());
    }

    boolean isPossible(double[] point) {
        return residuals(point)[0] != REFUSAL;
    }

    private double[] placed(double[] point) {
        return Unknowns.placed(start, free, point);
    }

    /** Two for each frame, then the barriers, then the prior. */
    double[] residuals(double[] point) {
        if (lastResiduals.length > 0 && Arrays.equals(point, lastPoint)) {
            return lastResiduals;
        }
        Candidate model = unknowns.candidate(placed(point));
        double[] barriers = unknowns.barriers(model.parameters);
        int errors = 2 * likelihood.frames;
        double[] residuals = new double[errors + barriers.length + point.length];
        System.arraycopy(barriers, 0, residuals, errors, barriers.length);
        System.arraycopy(point, 0, residuals, errors + barriers.length, point.length);
        if (areSound(barriers)) {
            likelihood.errors(model, residuals);
        }
        if (!areSound(residuals)) {
            Arrays.fill(residuals, REFUSAL);
        }
        lastPoint = point.clone();
        lastResiduals = residuals;
        return residuals;
    }

    private static boolean areSound(double[] residuals) {
        return Arrays.stream(residuals).allMatch(residual -> Math.abs(residual) < REFUSAL);
    }

    @Override
    public RealVector computeValue(double[] point) {
        return new ArrayRealVector(residuals(point));
    }

    @Override
    public RealMatrix computeJacobian(double[] point) {
        double[] base = residuals(point);
        double[][] slopes = new double[base.length][point.length];
        for (int j = 0; j < point.length; j++) {
            double[] nudged = point.clone();
            nudged[j] += NUDGE;
            if (!isPossible(nudged)) {
                nudged[j] = point[j] - NUDGE;
            }
            double[] moved = residuals(nudged);
            for (int i = 0; i < base.length; i++) {
                slopes[i][j] = (moved[i] - base[i]) / (nudged[j] - point[j]);
            }
        }
        return new Array2DRowRealMatrix(slopes, false);
    }

    /** The Jacobian without the barriers, which would feign knowledge of a parameter that has run up against one. */
    RealMatrix evidence(double[] point) {
        RealMatrix slopes = computeJacobian(point);
        for (int row = 2 * likelihood.frames; row < slopes.getRowDimension() - point.length; row++) {
            slopes.setRow(row, new double[point.length]);
        }
        return slopes;
    }

    @Override
    public Pair<RealVector, RealMatrix> value(RealVector point) {
        return new Pair<>(computeValue(point.toArray()), computeJacobian(point.toArray()));
    }
}
