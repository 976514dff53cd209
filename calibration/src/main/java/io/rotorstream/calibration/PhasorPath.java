package io.rotorstream.calibration;

import java.util.stream.IntStream;

/** A phasor through time. Between frames it follows a parabola, bent as its neighbours show, except where it jumps. */
final class PhasorPath {
    /** A change is a jump where it is this many times as fast as one beside it. */
    private static final double ABRUPT = 3;

    private static final double LEAST_JUMP = 0.02;
    private static final double JUMP_OVER_NOISE = 8;

    final double[] re;
    final double[] im;
    /** The noise's standard deviation in each part. */
    final double noise;
    /** These hold for the step that ends at each frame. */
    final boolean[] jumps;

    private final double[] bendRe;
    private final double[] bendIm;

    PhasorPath(double[] seconds, double[] magnitudes, double[] angles) {
        int n = seconds.length;
        re = IntStream.range(0, n)
                .mapToDouble(k -> magnitudes[k] * Math.cos(angles[k]))
                .toArray();
        im = IntStream.range(0, n)
                .mapToDouble(k -> magnitudes[k] * Math.sin(angles[k]))
                .toArray();
        noise = Series.noise(magnitudes);
        jumps = new boolean[n];
        for (int k = 1; k < n; k++) {
            double slowest = Double.POSITIVE_INFINITY;
            for (int beside = k - 1; beside <= k + 1; beside += 2) {
                if (beside >= 1 && beside < n) {
                    slowest = Math.min(slowest, change(beside) / (seconds[beside] - seconds[beside - 1]));
                }
            }
            double least = Math.max(LEAST_JUMP, JUMP_OVER_NOISE * noise);
            jumps[k] = change(k) > Math.max(least, ABRUPT * slowest * (seconds[k] - seconds[k - 1]));
        }
        bendRe = bends(seconds, re);
        bendIm = bends(seconds, im);
    }

    /** Half the second derivative times the squared step, from the divided differences at the step's two ends. */
    private double[] bends(double[] t, double[] x) {
        double[] bends = new double[t.length];
        for (int k = 1; k < t.length; k++) {
            double sum = 0;
            int count = 0;
            for (int m = Math.max(1, k - 1); m <= Math.min(k, t.length - 2); m++) {
                if (!jumps[m] && !jumps[m + 1]) {
                    double turn = (x[m + 1] - x[m]) / (t[m + 1] - t[m]) - (x[m] - x[m - 1]) / (t[m] - t[m - 1]);
                    sum += turn / (t[m + 1] - t[m - 1]);
                    count++;
                }
            }
            bends[k] = count == 0 ? 0 : sum / count * (t[k] - t[k - 1]) * (t[k] - t[k - 1]);
        }
        return bends;
    }

    double change(int k) {
        return Math.hypot(re[k] - re[k - 1], im[k] - im[k - 1]);
    }

    /** How far the middle of a step lies from the straight line. */
    double bulge(int k) {
        return Math.sqrt(bendRe[k] * bendRe[k] + bendIm[k] * bendIm[k]) / 4;
    }

    /** At a share of the step that ends at frame k. */
    double reAt(int k, double share) {
        return re[k - 1] + share * (re[k] - re[k - 1] + (share - 1) * bendRe[k]);
    }

    double imAt(int k, double share) {
        return im[k - 1] + share * (im[k] - im[k - 1] + (share - 1) * bendIm[k]);
    }
}
