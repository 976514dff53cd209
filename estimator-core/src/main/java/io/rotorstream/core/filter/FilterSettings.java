package io.rotorstream.core.filter;

/**
 * What can be chosen about a filter beyond its kind. Each kind reads the parts that concern it.
 *
 * @param members the size of the ensemble of {@code enkf}
 * @param seed of that ensemble's random numbers
 * @param spread of the points of {@code ukf} and {@code ukf-ui}
 * @param averagingSeconds the time over which the {@code -ui} filters average the frames that show an unknown input;
 *     with 0 they take it from each frame alone
 * @param kernel of {@code rsckf}
 * @param residualThreshold {@code ekf}, {@code iekf}, {@code ukf}, {@code ckf} and {@code ackf} leave out outputs, worst
 *     first, whose normalized residual exceeds this; infinite for no such test
 */
public record FilterSettings(
        int members, long seed, Spread spread, double averagingSeconds, Kernel kernel, double residualThreshold) {

    /** What the pipeline uses. */
    public static final FilterSettings DEFAULT = new FilterSettings(
            200, 1, new Spread(Math.sqrt(3), 2), 0.05, new Kernel(20, 20, 0.95), Double.POSITIVE_INFINITY);

    static final int MOST_MEMBERS = 50_000;

    /**
     * The scaled unscented rule, whose usual three parameters come down to two.
     *
     * @param reach how many standard deviations the points lie from the mean: alpha sqrt(n + kappa)
     * @param beta what the centre weighs more in a covariance than in a mean: 1 - alpha^2 + beta. From 1 up, no
     *     covariance can turn indefinite
     */
    public record Spread(double reach, double beta) {
        public Spread {
            require(reach > 0 && Double.isFinite(reach + beta), "a spread needs a positive reach and a finite beta");
        }
    }

    /**
     * A Gaussian kernel whose width, in standard deviations of the innovation, is {@code gain} times the innovation's
     * recent mean size, and at most {@code widest}.
     *
     * @param memory the share of that mean which each frame keeps
     */
    public record Kernel(double widest, double gain, double memory) {
        public Kernel {
            require(widest > 0 && gain > 0, "a kernel needs a positive width and gain");
            require(memory >= 0 && memory < 1, "a kernel's memory is from 0 to below 1");
        }
    }

    public FilterSettings {
        require(members >= 2 && members <= MOST_MEMBERS, "an ensemble has 2 to " + MOST_MEMBERS + " members");
        require(averagingSeconds >= 0 && Double.isFinite(averagingSeconds), "the averaging time is 0 or more");
        require(residualThreshold > 0, "the residual threshold is positive");
    }

    public FilterSettings withEnsemble(int otherMembers, long otherSeed) {
        return new FilterSettings(otherMembers, otherSeed, spread, averagingSeconds, kernel, residualThreshold);
    }

    public FilterSettings withSpread(Spread other) {
        return new FilterSettings(members, seed, other, averagingSeconds, kernel, residualThreshold);
    }

    public FilterSettings withAveraging(double seconds) {
        return new FilterSettings(members, seed, spread, seconds, kernel, residualThreshold);
    }

    public FilterSettings withKernel(Kernel other) {
        return new FilterSettings(members, seed, spread, averagingSeconds, other, residualThreshold);
    }

    public FilterSettings withResidualTest(double threshold) {
        return new FilterSettings(members, seed, spread, averagingSeconds, kernel, threshold);
    }

    private static void require(boolean holds, String rule) {
        if (!holds) {
            throw new IllegalArgumentException(rule);
        }
    }
}
