package io.rotorstream.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** What the record leaves known of the unknowns, as a Gaussian about the fit of them all. */
final class Posterior {
    /** Metering transformers are good to about this share, and their errors pass straight into the parameters. */
    private static final double INSTRUMENT_ERROR = 0.005;
    /** The current's noise variance, against the voltage's, is known to about this factor. */
    private static final double NOISE_RATIO_ERROR = 1.25;
    /** Errors that the model's structure causes last about this long. */
    private static final double[] BLOCK_SECONDS = {0.1, 0.5};
    /** The fall in chi-squared that each change must earn. Chance gives it once in a thousand tries. */
    private static final double PRICE_OF_A_CHANGE = 10.83;

    final double[] mean;
    /** By unknown: the factor by which coloured or large residuals have widened its standard deviation. */
    final double[] widening;

    private final RealMatrix covariance;

    Posterior(Likelihood likelihood, Unknowns unknowns, double[] fitted) {
        mean = fitted;
        int n = fitted.length;
        int[] all = IntStream.range(0, n).toArray();
        Fit fit = new Fit(likelihood, unknowns, fitted, all);
        RealVector errors = fit.computeValue(fitted);
        RealMatrix slopes = fit.evidence(fitted);
        RealMatrix formal = inverse(slopes.transposeMultiply(slopes));
        // A solver that stops short of the best fit is off by about the Gauss-Newton step that remains.
        RealVector shortfall = formal.operate(slopes.preMultiply(errors));
        double[] residuals = errors.subtract(slopes.operate(shortfall)).toArray();
        widening = new double[n];
        Arrays.fill(widening, 1);
        for (double seconds : BLOCK_SECONDS) {
            double[] dispersion = dispersion(blocks(likelihood, seconds), residuals, slopes, formal);
            Arrays.setAll(widening, j -> Math.max(widening[j], Math.sqrt(dispersion[j])));
        }
        RealMatrix scale = MatrixUtils.createRealDiagonalMatrix(widening);
        // Total least squares rests on the ratio of the noises. Through a wrong one, every quiet frame pulls the same
        // way.
        Fit other = new Fit(new Likelihood(likelihood, NOISE_RATIO_ERROR), unknowns, fitted, all);
        RealVector otherErrors = other.computeValue(fitted);
        RealVector sway =
                formal.operate(other.evidence(fitted).preMultiply(otherErrors)).subtract(shortfall);
        covariance = scale.multiply(formal)
                .multiply(scale)
                .add(shortfall.outerProduct(shortfall))
                .add(sway.outerProduct(sway));
        for (int j = 0; j < n; j++) {
            covariance.addToEntry(j, j, Math.pow(Unknowns.coordinateOf(INSTRUMENT_ERROR), 2));
        }
    }

    /** The first residual of each block of time, and one past the last. */
    private static List<Integer> blocks(Likelihood likelihood, double seconds) {
        List<Integer> firsts = new ArrayList<>();
        int frame = 0;
        for (Stretch data : likelihood.stretches) {
            double end = Double.NEGATIVE_INFINITY;
            for (int k = 0; k < data.length(); k++, frame++) {
                if (data.seconds[k] >= end) {
                    end = data.seconds[k] + seconds;
                    firsts.add(2 * frame);
                }
            }
        }
        firsts.add(2 * frame);
        return firsts;
    }

    /**
     * How hard the blocks of the record pull each unknown apart, over how hard white noise would. With C the formal
     * covariance and A = J'J over one block, its pull is C J'r, whose covariance would be C A C - C A C A C.
     */
    private static double[] dispersion(List<Integer> firsts, double[] residuals, RealMatrix slopes, RealMatrix formal) {
        int n = formal.getRowDimension();
        double[] seen = new double[n];
        double[] expected = new double[n];
        for (int b = 1; b < firsts.size(); b++) {
            RealMatrix block = slopes.getSubMatrix(firsts.get(b - 1), firsts.get(b) - 1, 0, n - 1);
            double[] pull =
                    formal.operate(block.preMultiply(Arrays.copyOfRange(residuals, firsts.get(b - 1), firsts.get(b))));
            RealMatrix leverage = formal.multiply(block.transposeMultiply(block));
            RealMatrix share = leverage.multiply(formal);
            RealMatrix variance = share.subtract(leverage.multiply(share));
            for (int j = 0; j < n; j++) {
                seen[j] += pull[j] * pull[j];
                expected[j] += variance.getEntry(j, j);
            }
        }
        return IntStream.range(0, n)
                .mapToDouble(j -> expected[j] > 0 ? seen[j] / expected[j] : 1)
                .toArray();
    }

    /** As a share of the prior's. */
    double sd(int index) {
        return Math.sqrt(covariance.getEntry(index, index));
    }

    /**
     * The fewest unknowns that must leave their given values to explain the record, as bits. It tries every set, and
     * counts those of last resort twice.
     */
    int mustMove(int movingAnyway, int lastResort) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int moving = 0; moving < 1 << mean.length; moving++) {
            double price = PRICE_OF_A_CHANGE
                    * (Integer.bitCount(moving & ~movingAnyway) + Integer.bitCount(moving & lastResort));
            if ((moving & movingAnyway) == movingAnyway && price < least) {
                double cost = price + strain(members(~moving));
                if (cost < least) {
                    least = cost;
                    best = moving;
                }
            }
        }
        return best;
    }

    /** The unknowns among these bits. */
    int[] members(int bits) {
        return IntStream.range(0, mean.length).filter(j -> (bits >> j & 1) != 0).toArray();
    }

    /** The chi-squared of holding these unknowns at their given values. */
    private double strain(int[] held) {
        if (held.length == 0) {
            return 0;
        }
        RealVector offsets = MatrixUtils.createRealVector(
                Arrays.stream(held).mapToDouble(j -> mean[j]).toArray());
        return offsets.dotProduct(
                cholesky(covariance.getSubMatrix(held, held)).getSolver().solve(offsets));
    }

    private static RealMatrix inverse(RealMatrix matrix) {
        return cholesky(matrix).getSolver().getInverse();
    }

    static CholeskyDecomposition cholesky(RealMatrix nearlySymmetric) {
        return new CholeskyDecomposition(
                nearlySymmetric.add(nearlySymmetric.transpose()).scalarMultiply(0.5), 1, 0);
    }
}
