package io.rotorstream.core.phasor;

import java.util.Arrays;

/**
 * The adaptive detection scheme (ADS) of Mir, Singh and Senroy, IEEE Transactions on Power Systems,
 * doi:10.1109/TPWRS.2022.3230842, whose equation numbers are used here. Each channel is modelled as
 *
 * <pre>s = sum over k of (a_k cos k theta - b_k sin k theta) + dc + slope * age</pre>
 *
 * and each coefficient moves down the gradient of the squared error. All channels share theta and the gains, so they
 * pass through one and the same linear system, and a linear relation between the signals holds between their phasors.
 */
final class AdsEstimator {
    /** How long the fundamental's coefficients lag the signal. The gain follows from it. */
    static final double DELAY_CYCLES = 0.5;

    private static final int MAX_HARMONIC = 13;

    /** Keeps the highest harmonic under half the sample rate over the whole range of frequency. */
    private static final double SAMPLES_PER_HARMONIC_CYCLE = 2.3;

    private static final double FREQUENCY_RANGE = 0.12;

    /** As a multiple of the harmonics' gain. More would slow the response to a step; less, that to an offset. */
    private static final double DC_GAIN = 2.5;

    // Rates are per nominal cycle, so that 50 Hz and 60 Hz behave alike.
    private static final double SLOPE_RATE = 1;
    private static final double FREQUENCY_RATE = 0.2;

    /** An error of a fifth of the amplitude halves the rate of the frequency law. */
    private static final double ERROR_WEIGHT = 25;

    private final double nominalHz;
    private final int leadingChannels;
    private final double[][] a;
    private final double[][] b;
    private final double[] dc;
    private final double[] slopePerCycle;
    private final double[] errors;
    private final double[] cos = new double[MAX_HARMONIC];
    private final double[] sin = new double[MAX_HARMONIC];
    private double theta;
    private double frequencyPu;
    private double errorPower;
    private double gain;
    private double twist;

    /** @param leadingChannels how many of the first channels steer the frequency */
    AdsEstimator(double nominalHz, int channels, int leadingChannels) {
        this.nominalHz = nominalHz;
        this.leadingChannels = leadingChannels;
        a = new double[channels][MAX_HARMONIC];
        b = new double[channels][MAX_HARMONIC];
        dc = new double[channels];
        slopePerCycle = new double[channels];
        errors = new double[channels];
        reset();
    }

    void reset() {
        for (int channel = 0; channel < dc.length; channel++) {
            forget(channel);
        }
        frequencyPu = 1;
        errorPower = 0;
    }

    void forget(int channel) {
        Arrays.fill(a[channel], 0);
        Arrays.fill(b[channel], 0);
        dc[channel] = 0;
        slopePerCycle[channel] = 0;
    }

    /** A channel whose sample is not finite keeps its model. */
    void update(double stepSeconds, double[] samples, boolean steerFrequency) {
        double cycles = stepSeconds * nominalHz;
        // The paper's omega t would lose a digit with each tenfold in time; a wrapped phase loses none.
        theta += 2 * Math.PI * frequencyPu * cycles;
        theta -= theta > Math.PI ? 2 * Math.PI : 0;
        int harmonics = (int) Math.max(1, Math.min(MAX_HARMONIC, 1 / (SAMPLES_PER_HARMONIC_CYCLE * cycles)));
        fillRegressors(harmonics);
        chooseGains(cycles, harmonics);

        double turn = 0;
        double power = 0;
        double squaredError = 0;
        for (int channel = 0; channel < dc.length; channel++) {
            if (!Double.isFinite(samples[channel])) {
                continue;
            }
            // The DC term's clock restarts at each sample, so its age never grows.
            dc[channel] += slopePerCycle[channel] * cycles;
            double error = samples[channel] - predict(channel, harmonics);
            errors[channel] = error;
            double a1 = a[channel][0];
            double b1 = b[channel][0];
            correct(channel, harmonics, gain * error);
            if (channel < leadingChannels) {
                turn += a1 * b[channel][0] - b1 * a[channel][0];
                power += a1 * a1 + b1 * b1;
                squaredError += error * error;
            }
        }
        errorPower += (squaredError - errorPower) * cycles;
        // Eq. 24 for the fundamental, scaled by its power: turn / power is the angle that it just turned through.
        double change = FREQUENCY_RATE * turn / (power + ERROR_WEIGHT * errorPower) / (2 * Math.PI);
        if (steerFrequency && Double.isFinite(change)) {
            frequencyPu = Math.max(1 - FREQUENCY_RANGE, Math.min(1 + FREQUENCY_RANGE, frequencyPu + change));
        }
    }

    /** The phase of the model's fundamental, some seconds before the last sample. */
    double thetaBefore(double seconds) {
        return theta - 2 * Math.PI * nominalHz * frequencyPu * seconds;
    }

    /** By how much the model missed the channel's last sample. */
    double error(int channel) {
        return errors[channel];
    }

    /** The fundamental's peak phasor against theta. */
    double real(int channel) {
        return a[channel][0];
    }

    double imaginary(int channel) {
        return b[channel][0];
    }

    /**
     * Sets the gains so that the delay is the same at any step and frequency. In steps it is (1 + L) / g1 - 1, where g1
     * = gain (1 + j twist) is the fundamental's gain and L the loop gain of all other terms at the fundamental. A term
     * that turns by x less each step adds -gain (1 + j cot(x / 2)) / 2 to L, and those of the harmonics cancel in pairs.
     * The twist makes the delay real, so that a change of magnitude does not show as one of angle.
     */
    private void chooseGains(double cycles, int harmonics) {
        double halfTurn = Math.PI * frequencyPu * cycles;
        double cotHalf = 1 / Math.tan(halfTurn);
        double cotangents =
                1 / Math.tan(harmonics * halfTurn) + 1 / Math.tan((harmonics + 1) * halfTurn) + (DC_GAIN - 1) * cotHalf;
        double ofDc = DC_GAIN * (0.5 + SLOPE_RATE * cycles * (1 + cotHalf * cotHalf) / 4);
        double delay = DELAY_CYCLES / cycles;
        twist = -cotangents / (2 * delay + 1);
        gain = 1 / (delay + 0.5 + harmonics + ofDc + twist * (cotHalf - 1 / cotHalf) / 4);
    }

    private void fillRegressors(int harmonics) {
        cos[0] = Math.cos(theta);
        sin[0] = Math.sin(theta);
        for (int k = 1; k < harmonics; k++) {
            cos[k] = cos[k - 1] * cos[0] - sin[k - 1] * sin[0];
            sin[k] = sin[k - 1] * cos[0] + cos[k - 1] * sin[0];
        }
    }

    /** Eq. 5. */
    private double predict(int channel, int harmonics) {
        double sum = dc[channel];
        for (int k = 0; k < harmonics; k++) {
            sum += a[channel][k] * cos[k] - b[channel][k] * sin[k];
        }
        return sum;
    }

    /** Eq. 15. */
    private void correct(int channel, int harmonics, double step) {
        for (int k = 0; k < harmonics; k++) {
            a[channel][k] += 2 * step * cos[k];
            b[channel][k] -= 2 * step * sin[k];
        }
        a[channel][0] += 2 * step * twist * sin[0];
        b[channel][0] += 2 * step * twist * cos[0];
        dc[channel] += DC_GAIN * step;
        slopePerCycle[channel] += DC_GAIN * SLOPE_RATE * step;
    }
}
