package io.rotorstream.cli.demo;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;

/** The last few seconds of an angle as a row of bars. */
final class Sparkline {
    private static final String BARS = "▁▂▃▄▅▆▇█";
    private static final int WIDTH = 20;
    private static final double SECONDS_PER_BAR = 0.15;

    /** Keeps noise from being drawn as large as a swing. */
    private static final double LEAST_RANGE_DEGREES = 3;

    private final Deque<Double> values = new ArrayDeque<>();
    private double nextSeconds;

    void add(double seconds, double degrees) {
        if (seconds >= nextSeconds) {
            nextSeconds = seconds + SECONDS_PER_BAR;
            values.addLast(degrees);
            if (values.size() > WIDTH) {
                values.removeFirst();
            }
        }
    }

    @Override
    public String toString() {
        DoubleSummaryStatistics seen =
                values.stream().mapToDouble(Double::doubleValue).summaryStatistics();
        double middle = (seen.getMax() + seen.getMin()) / 2;
        double range = Math.max(LEAST_RANGE_DEGREES, seen.getMax() - seen.getMin());
        var bars = new StringBuilder();
        for (double value : values) {
            bars.append(BARS.charAt((int) Math.round(((value - middle) / range + 0.5) * (BARS.length() - 1))));
        }
        return bars.toString();
    }
}
