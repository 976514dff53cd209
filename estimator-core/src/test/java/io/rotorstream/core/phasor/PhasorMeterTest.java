package io.rotorstream.core.phasor;

import static io.rotorstream.core.phasor.Signal.HZ;
import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PhasorMeterTest {
    private final PhasorMeter meter = new PhasorMeter(HZ, 1, 1);
    private final double[] sample = new double[1];

    private boolean feed(Signal signal, double t) {
        sample[0] = signal.sample(t);
        return meter.sample(t, sample);
    }

    private double error(Signal signal) {
        return signal.tve(meter.frame() / HZ, meter.magnitude(0), meter.angle(0));
    }

    /** Its real part by the cosine, or its imaginary part by the sine. */
    private static double positiveSequence(PhasorMeter phases, int first, DoubleUnaryOperator part) {
        return IntStream.range(0, 3)
                .mapToDouble(k ->
                        phases.magnitude(first + k) * part.applyAsDouble(phases.angle(first + k) + k * 2 * PI / 3) / 3)
                .sum();
    }

    /** A stamp that is off by 1% of a cycle would add 0.02% to the error here. */
    @ParameterizedTest
    @ValueSource(doubles = {300, 480, 720, 1000, 4800, 30_707.2})
    void framesAreFreeOfDelayAtAnySampleRate(double rate) {
        Signal growing = new Signal(t -> 0.5 + t, t -> 1 + 2 * PI * 0.3 * t, t -> 0);
        PhasorMeter phases = new PhasorMeter(HZ, 3, 3);
        double[] samples = new double[3];
        List<Long> frames = new ArrayList<>();
        for (int i = 0; i < rate; i++) {
            double t = i / rate;
            for (int phase = 0; phase < 3; phase++) {
                double lag = phase * 2 * PI / 3;
                samples[phase] =
                        new Signal(growing.magnitude(), growing.angle().andThen(a -> a - lag), u -> 0).sample(t);
            }
            if (phases.sample(t, samples) && phases.frame() >= 30) {
                frames.add(phases.frame());
                double real = positiveSequence(phases, 0, Math::cos);
                double imaginary = positiveSequence(phases, 0, Math::sin);
                assertThat(growing.tve(phases.frame() / HZ, Math.hypot(real, imaginary), Math.atan2(imaginary, real)))
                        .isLessThan(0.02);
                assertThat(phases.frequencyHz()).isCloseTo(60.3, within(0.005));
            }
        }
        assertThat(frames).hasSize(29).startsWith(30L).endsWith(58L);
    }

    @Test
    void unevenStepsCostNoAccuracy() {
        Signal signal = Signal.at(59.5, 2).plus(t -> 0.3 + 0.1 * Math.cos(2 * PI * 5 * 59.5 * t));
        Random random = new Random(1);
        double last = Double.NaN;
        for (double t = 0; t < 1; t += (0.7 + 0.6 * random.nextDouble()) / 2000) {
            last = feed(signal, t) ? error(signal) : last;
        }
        assertThat(last).isLessThan(0.001);
    }

    @Test
    void aGapGivesNoFramesUntilTheMeterHasSettledAgain() {
        Signal before = Signal.at(HZ, 0);
        Signal after = Signal.at(HZ, 2);
        List<Long> frames = new ArrayList<>();
        for (int i = 0; i < 20 * 32; i = i == 10 * 32 ? 12 * 32 + 5 : i + 1) {
            Signal signal = i <= 10 * 32 ? before : after;
            if (feed(signal, i / (32 * HZ))) {
                frames.add(meter.frame());
                assertThat(error(signal)).isLessThan(0.05);
            }
        }
        assertThat(frames).containsExactly(4L, 5L, 6L, 7L, 8L, 9L, 17L, 18L);
    }

    /** E = V + jX I is what a state estimator sees of the machine, and it does not jump when V and I do. */
    @Test
    void theVoltageBehindAReactanceStaysPutThroughAFault() {
        PhasorMeter machine = new PhasorMeter(HZ, 6, 3);
        double reactance = 0.25;
        double[] samples = new double[6];
        double worst = 0;
        for (int i = 0; i < 64 * 60; i++) {
            double t = i / (64 * HZ);
            boolean fault = t > 0.504 && t < 0.59;
            for (int phase = 0; phase < 3; phase++) {
                double turn = 2 * PI * (HZ * t - phase / 3.0);
                double magnitude = fault ? 3 : 0.8;
                double angle = fault ? -1.4 : -0.4;
                samples[3 + phase] = magnitude * Math.cos(turn + angle);
                samples[phase] = Math.cos(turn) + reactance * magnitude * Math.sin(turn + angle);
            }
            if (machine.sample(t, samples)) {
                double real =
                        positiveSequence(machine, 0, Math::cos) - reactance * positiveSequence(machine, 3, Math::sin);
                double imaginary =
                        positiveSequence(machine, 0, Math::sin) + reactance * positiveSequence(machine, 3, Math::cos);
                worst = Math.max(worst, Math.hypot(real * Math.sqrt(2) - 1, imaginary * Math.sqrt(2)));
            }
        }
        assertThat(worst).isStrictlyBetween(0.0, 0.001);
    }

    @Test
    void aFrequencyBeyondTheRangeShowsInTheResidual() {
        List<Double> shares = new ArrayList<>();
        for (int i = 0; i < 2 * 1920; i++) {
            if (feed(Signal.at(i < 1920 ? 61 : 35, 0), i / 1920.0)) {
                shares.add(meter.residual(0) / meter.magnitude(0));
            }
        }
        assertThat(shares.subList(30, 50)).allMatch(share -> share < 1e-3);
        assertThat(shares.subList(60, 110)).allMatch(share -> share > 0.15);
    }

    /** It ends a month after time zero. With -Dphasor.hours=72 it runs three days up to there. */
    @Test
    void aLongRunLosesNoPrecisionAndAllocatesNothing() {
        // 60.1 Hz at 480 samples a second repeats every 10 s, so a table gives the input without rounding of its own.
        Signal signal = Signal.at(60.1, 1).plus(t -> 0.2 + 0.1 * Math.cos(2 * PI * 3 * 60.1 * t));
        double[] period = new double[4800];
        for (int i = 0; i < period.length; i++) {
            period[i] = signal.sample(i / 480.0);
        }
        long end = 30L * 24 * 3600 * 480;
        long start = end - Long.getLong("phasor.hours", 1) * 3600 * 480;
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        double worst = 0;
        long allocated = thread.getCurrentThreadAllocatedBytes();
        for (long i = start; i < end; i++) {
            sample[0] = period[(int) (i % period.length)];
            if (meter.sample(i / 480.0, sample) && i > start + period.length) {
                worst = Math.max(worst, signal.tve(meter.frame() % 600 / HZ, meter.magnitude(0), meter.angle(0)));
            }
        }
        assertThat(thread.getCurrentThreadAllocatedBytes() - allocated).isLessThan(100_000);
        assertThat(worst).isStrictlyBetween(0.0, 1e-4);
    }
}
