package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.linsol.chol.LinearSolverChol_DDRM;

/**
 * Anagnostou and Pal's filter for inputs that nobody measures and no law describes: the states that can jump. It
 * predicts as though they had not changed, finds their change d by weighted least squares on the innovation, and
 * corrects from there. With G the effect of d on the states, A = H G and the ordinary gain K:
 *
 * <pre>
 * Pd = (W + A' S^-1 A)^-1        d = Pd A' S^-1 e        P = predicted - K S K' + (G - K A) Pd (G - K A)'
 * </pre>
 *
 * W is the weight of the earlier frames in the averaging window. Without averaging it is zero, and d is their eq. 14.
 */
final class UnknownInputFilter extends MomentFilter {
    private final int[] unknown;
    private final double window;
    /** G' and A': one row an unknown input. */
    private final double[][] effects;

    private final DMatrixRMaj signatures;
    /** The inverse of Pd, until it is inverted. */
    private final DMatrixRMaj weights;

    private final DMatrixRMaj changeCovariance;
    private final LinearSolverChol_DDRM solver = new LinearSolverChol_DDRM(new CholeskyDecompositionInner_DDRM(true));
    /** A' S^-1. */
    private final DMatrixRMaj weighted;

    private final double[] unit;
    private final double[] change;

    UnknownInputFilter(Layout layout, Transform.Rule rule, double averagingSeconds) {
        super(layout, Equations.Inputs.NOISY, rule);
        unknown = unknownInputs(layout);
        window = averagingSeconds;
        effects = new double[unknown.length][equations.after];
        signatures = new DMatrixRMaj(unknown.length, layout.outputs());
        weighted = signatures.createLike();
        weights = new DMatrixRMaj(unknown.length, unknown.length);
        changeCovariance = weights.createLike();
        unit = new double[equations.before];
        change = new double[layout.outputs()];
    }

    static int[] unknownInputs(Layout layout) {
        return IntStream.range(0, layout.states())
                .filter(i -> layout.state(i).jump() > 0)
                .toArray();
    }

    @Override
    boolean predict(DynamicModel model, Belief belief) {
        // Other filters take them for random walks.
        for (int state : unknown) {
            belief.driftVariance[state] = 0;
        }
        return super.predict(model, belief);
    }

    @Override
    boolean correct(DynamicModel model, Belief belief) {
        if (!(sense(model, estimate.mean) && solve(update, outputs, belief))) {
            return false;
        }
        boolean changing = frame.seconds > 0 && unknown.length > 0;
        if (changing && !(findChange() && sense(model, estimate.mean) && solve(update, outputs, belief))) {
            return false;
        }
        for (int i = 0; i < equations.after; i++) {
            estimate.mean[i] += update.pull(update.crossCovariance, i);
        }
        update.shrink(estimate.covariance);
        if (changing) {
            addErrorOfChange();
        }
        update.report(report, changing && window == 0 ? unknown.length : 0);
        return true;
    }

    /** Moves the biased prediction by G d. */
    private boolean findChange() {
        for (int a = 0; a < unknown.length; a++) {
            Arrays.fill(unit, 0);
            unit[unknown[a]] = 1;
            transition.slope(unit, effects[a]);
        }
        writeSignatures();
        boolean unaided = window == 0 && update.equations() >= unknown.length && invertWeights(false);
        if (!unaided && !invertWeights(true)) {
            return false;
        }
        for (int a = 0; a < unknown.length; a++) {
            double d = 0;
            for (int b = 0; b < unknown.length; b++) {
                d += changeCovariance.unsafe_get(a, b) * update.pull(signatures, b);
            }
            for (int i = 0; i < equations.after; i++) {
                estimate.mean[i] += effects[a][i] * d;
            }
        }
        return true;
    }

    private void writeSignatures() {
        for (int a = 0; a < unknown.length; a++) {
            sensing.slope(effects[a], change);
            System.arraycopy(change, 0, signatures.data, a * change.length, change.length);
        }
        CommonOps_DDRM.mult(signatures, update.precision, weighted);
    }

    /** Writes Pd. Aided, it is at most the size of a jump, so that an input which no output shows stays bounded. */
    private boolean invertWeights(boolean aided) {
        changeCovariance.zero();
        if (aided) {
            for (int a = 0; a < unknown.length; a++) {
                for (int b = 0; b < unknown.length; b++) {
                    weights.unsafe_set(a, b, prior.covariance.unsafe_get(unknown[a], unknown[b]));
                }
            }
            if (!invert()) {
                return false;
            }
        }
        CommonOps_DDRM.multTransB(weighted, signatures, weights);
        CommonOps_DDRM.addEquals(weights, window / frame.seconds, changeCovariance);
        for (int a = 0; aided && a < unknown.length; a++) {
            double jump = layout.state(unknown[a]).jump();
            weights.add(a, a, 1 / (jump * jump));
        }
        return invert();
    }

    private boolean invert() {
        if (!solver.setA(weights)) {
            return false;
        }
        solver.invert(changeCovariance);
        return true;
    }

    /** The paper leaves this term out, and so trusts its estimate as though d were known. */
    private void addErrorOfChange() {
        writeSignatures();
        for (int a = 0; a < unknown.length; a++) {
            for (int i = 0; i < equations.after; i++) {
                for (int k = 0; k < change.length; k++) {
                    effects[a][i] -= update.crossCovariance.unsafe_get(i, k) * weighted.unsafe_get(a, k);
                }
            }
        }
        for (int i = 0; i < equations.after; i++) {
            for (int j = 0; j <= i; j++) {
                for (int a = 0; a < unknown.length; a++) {
                    for (int b = 0; b < unknown.length; b++) {
                        estimate.covariance.add(
                                i, j, effects[a][i] * changeCovariance.unsafe_get(a, b) * effects[b][j]);
                    }
                }
            }
        }
        CommonOps_DDRM.symmLowerToFull(estimate.covariance);
    }
}
