package io.rotorstream.core.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The grid's frequency sags, and from tick 100 to 130 G0 runs 1 Hz faster than the rest: 36 degrees a tick. */
class GridMonitorTest {
    private static final List<String> SLIP = List.of("G0 true 10300", "G0 false 17900");

    private final List<String> told = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 1000})
    void onlyTheMachineThatSlipsIsTold(int size) {
        GridMonitor monitor = monitor(size);
        for (int tick = 0; tick < 200; tick++) {
            for (int unit = 0; unit < size; unit++) {
                monitor.offer("G" + unit, sample(unit, tick, 0));
            }
        }
        assertThat(told).isEqualTo(SLIP);
    }

    @Test
    void neitherTheOrderOfArrivalNorRestartsChangeAnything() throws IOException {
        for (int seed = 0; seed < 10; seed++) {
            told.clear();
            Random random = new Random(seed);
            GridMonitor monitor = monitor(5);
            int[] next = new int[5];
            while (IntStream.of(next).sum() < 1000) {
                int unit = random.nextInt(5);
                for (int left = random.nextInt(80); left > 0 && next[unit] < 200; left--) {
                    monitor.offer("G" + unit, sample(unit, next[unit]++, 0));
                }
                var bytes = new ByteArrayOutputStream();
                monitor.write(new DataOutputStream(bytes));
                monitor = monitor(5);
                monitor.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
            }
            assertThat(told).isEqualTo(SLIP);
        }
    }

    /** Ticks by which G4's clock is off, or a gap in its samples. */
    @ParameterizedTest
    @ValueSource(strings = {"-36000", "-370", "-20", "20", "370", "36000", "silent", "never"})
    void aSilentOrMistimedPmuNeitherDelaysNorSkews(String trouble) {
        GridMonitor monitor = monitor(5);
        for (int tick = 0; tick < 200; tick++) {
            for (int unit = 0; unit < 4; unit++) {
                monitor.offer("G" + unit, sample(unit, tick, 0));
            }
            if (trouble.matches("-?\\d+")) {
                monitor.offer("G4", sample(4, tick, Integer.parseInt(trouble)));
            } else if (trouble.equals("silent") && (tick < 50 || tick > 150)) {
                monitor.offer("G4", sample(4, tick, 0));
            }
            if (tick % 3 == 0) {
                monitor.skipLaggards();
            }
            assertThat(told).as("at tick %d", tick).hasSize(tick < 103 ? 0 : tick < 179 ? 1 : 2);
        }
        assertThat(told).isEqualTo(SLIP);
    }

    @Test
    void withoutAClockASilentPmuHoldsBackNoMoreThanTheCapacity() {
        GridMonitor monitor = monitor(5);
        for (int tick = 0; tick <= 300; tick++) {
            for (int unit = 0; unit < 4; unit++) {
                monitor.offer("G" + unit, sample(unit, tick, 0));
            }
        }
        assertThat(told).isEqualTo(SLIP);
    }

    @Test
    void aRecordingThatComesAgainIsJudgedAgain() {
        GridMonitor monitor = monitor(5);
        for (int round = 0; round < 2; round++) {
            for (int unit = 0; unit < 4; unit++) {
                for (int tick = 0; tick < 120; tick++) {
                    monitor.offer("G" + unit, sample(unit, tick, 0));
                }
            }
            monitor.flush();
        }
        assertThat(told).containsExactly("G0 true 10300", "G0 false 11900", "G0 true 10300");
    }

    @Test
    void aLoneMachineIsJudgedByItsLoadAngleAndItsUncertainty() {
        GridMonitor monitor = monitor(1);
        monitor.offer("G0", new RotorSample(1, false, 0.02f, 1e-4f, 2.9f, 0.2f, null));
        monitor.offer("G0", new RotorSample(2, false, 0.02f, 1e-4f, 2.9f, 0.01f, null));
        monitor.offer("G0", new RotorSample(3, true, Float.NaN, 0, Float.NaN, 0, null));
        assertThat(told).containsExactly("G0 true 200", "G0 false 300");
    }

    private GridMonitor monitor(int size) {
        var monitor = new GridMonitor(
                700_000,
                30_000_000,
                (generator, event) -> told.add(generator + " " + event.raised() + " " + event.timeUs() / 1000));
        IntStream.range(0, size).forEach(unit -> monitor.enlist(Units.named("G" + unit)));
        return monitor;
    }

    private static RotorSample sample(int unit, int tick, int clockError) {
        double slip = -0.008 * Math.min(1, tick / 60.0) + (unit == 0 && tick >= 100 && tick < 130 ? 0.02 : 0);
        return new RotorSample(tick + clockError, false, (float) slip, 1e-4f, 0.8f, 0.005f, null);
    }
}
