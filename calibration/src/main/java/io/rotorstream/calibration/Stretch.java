package io.rotorstream.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** An unbroken run of sound frames, with all that can be worked out from it without a model. */
final class Stretch {
    private static final double EFD_WANDER = 3;
    private static final double TM_WANDER = 0.05;
    /** About the time that the stator's own transients, which the model lacks, take to die away. */
    private static final double SHOCK_SECONDS = 0.1;

    private static final double UNREST_SECONDS = 1;
    private static final double LEAST_UNREST = 0.1;
    private static final double LEAD_IN_SECONDS = 0.5;
    private static final int SHORTEST_LEAD_IN = 6;

    final List<Sample> samples;
    /** From the disturbance's onset. */
    final double[] seconds;

    final PhasorPath voltage;
    final PhasorPath current;
    final Drive efd;
    final Drive tm;
    /** The current's latest jumps, fading. */
    final double[] shock;
    /** The latest swings as a share of the disturbance's size, fading. Whatever the model lacks grows with it. */
    final double[] unrest;
    /** The last frame before the first jump, or of the first half second. */
    final int leadIn;
    /** How far power moves during the lead-in: 0 for a machine at rest, and 1 where that cannot be told. */
    final double startingMotion;
    /** The voltage's turn during the lead-in, in radians a second. */
    final double startingTurn;
    /** By {@link Regulator} and frame. */
    final double[][] answers;

    private Stretch(List<Sample> samples, Disturbance whole, Swing swing) {
        this.samples = samples;
        seconds = Series.of(samples, sample -> (sample.timeUs() - whole.onsetUs()) / 1e6);
        voltage = new PhasorPath(seconds, Series.of(samples, Sample::v), Series.of(samples, Sample::vAngle));
        current = new PhasorPath(seconds, Series.of(samples, Sample::i), Series.of(samples, Sample::iAngle));
        double period = Series.period(samples);
        efd = Drive.of(Series.of(samples, Sample::efd), period, EFD_WANDER);
        tm = Drive.of(Series.of(samples, Sample::tm), period, TM_WANDER);
        shock = fading(
                IntStream.range(0, length())
                        .mapToDouble(k -> current.jumps[k] ? current.change(k) : 0)
                        .toArray(),
                SHOCK_SECONDS);
        unrest = fading(Series.of(samples, sample -> swing.next(sample) / whole.size()), UNREST_SECONDS);
        Arrays.setAll(unrest, k -> Math.max(LEAST_UNREST, Math.min(1, unrest[k] + shock[k] / whole.size())));
        int last = 0;
        while (last + 1 < length() && !current.jumps[last + 1] && seconds[last] < seconds[0] + LEAD_IN_SECONDS) {
            last++;
        }
        leadIn = last;
        startingMotion = leadIn < SHORTEST_LEAD_IN
                ? 1
                : Math.hypot(motion(Series.of(samples, Sample::p)), motion(Series.of(samples, Sample::q)));
        startingTurn = Series.median(IntStream.rangeClosed(1, Math.max(leadIn, SHORTEST_LEAD_IN))
                .mapToDouble(k -> samples.get(k).voltageTurn(samples.get(k - 1)) / step(k)));
        answers = Regulator.ALL.stream()
                .map(part -> part.answers(samples, startingTurn))
                .toArray(double[][]::new);
    }

    static List<Stretch> of(Disturbance disturbance, List<List<Sample>> runs) {
        Swing swing = new Swing();
        return runs.stream().map(run -> new Stretch(run, disturbance, swing)).toList();
    }

    int length() {
        return seconds.length;
    }

    boolean hasJump() {
        return IntStream.range(0, length()).anyMatch(k -> current.jumps[k]);
    }

    /** The seconds of the step that ends at frame k. */
    double step(int k) {
        return seconds[k] - seconds[k - 1];
    }

    private double[] fading(double[] values, double memory) {
        for (int k = 1; k < values.length; k++) {
            values[k] = Math.max(values[k], values[k - 1] * Math.exp(-step(k) / memory));
        }
        return values;
    }

    /** The range of the means of the lead-in's thirds. */
    private double motion(double[] signal) {
        var means = IntStream.range(0, 3)
                .mapToDouble(third -> Arrays.stream(signal, third * leadIn / 3, (third + 1) * leadIn / 3)
                        .average()
                        .orElseThrow())
                .summaryStatistics();
        return means.getMax() - means.getMin();
    }
}
