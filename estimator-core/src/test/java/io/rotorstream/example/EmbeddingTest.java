package io.rotorstream.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rotorstream.core.tracking.StateEstimate;
import io.rotorstream.core.tracking.Status;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EmbeddingTest {
    private static final double CURRENT = 0.8;
    private static final double LAG = 0.3;

    @Test
    void findsTheLoadAngleOfThePhasorDiagramAndGoesOnAfterARestart() throws IOException {
        var first = new Embedding();
        feed(first, 0, 300);
        var saved = new ByteArrayOutputStream();
        first.save(new DataOutputStream(saved));
        var second = new Embedding();
        second.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));

        StateEstimate estimate = feed(second, 300, 310);

        // The q axis lies along V + j Xq I.
        double expected = Math.atan2(1.7 * CURRENT * Math.cos(LAG), 1 + 1.7 * CURRENT * Math.sin(LAG));
        assertThat(estimate.status()).isEqualTo(Status.TRACKING);
        assertThat(estimate.value(StateEstimate.LOAD_ANGLE))
                .isCloseTo(expected, within(0.005))
                .isEqualTo(feed(first, 300, 310).value(StateEstimate.LOAD_ANGLE));
    }

    private static StateEstimate feed(Embedding program, int from, int to) {
        var noise = new Random(from);
        StateEstimate estimate = null;
        for (int frame = from; frame < to; frame++) {
            estimate = program.onFrame(
                    frame * 1_000_000L / 60,
                    noise.nextGaussian(1, 0.002),
                    noise.nextGaussian(0, 0.002),
                    noise.nextGaussian(CURRENT, 0.002),
                    noise.nextGaussian(-LAG, 0.002));
        }
        return estimate;
    }
}
