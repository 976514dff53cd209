package io.rotorstream.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StopwatchTest {
    @Test
    void givesTheMedianWhateverTheExtremes() {
        Stopwatch stopwatch = new Stopwatch();
        LongStream.of(0, 3000, 4000, 9000, Long.MAX_VALUE).forEach(stopwatch::add);

        assertThat(stopwatch.medianMicros()).isCloseTo(4, withinPercentage(2));
    }
}
