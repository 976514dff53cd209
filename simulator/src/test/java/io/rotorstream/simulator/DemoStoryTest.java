package io.rotorstream.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DemoStoryTest {
    @Test
    void tellsItsStoryInPlainWords() {
        assertThat(DemoStory.scenario(8).events())
                .extracting(event -> event.start() + ": " + event.description())
                .containsExactly(
                        "4.0: A short circuit strikes bus 8 of grid-1 for 0.1 s.",
                        "10.0: The voltage sensor of G2 reads 0.3 pu too low for 0.5 s.",
                        "22.0: The clock of G3's PMU jumps, turning its phasors by 20 degrees for 4 s.",
                        "32.0: No frames arrive from G4 for 3 s.");
    }

    @Test
    void repeatsEveryMinuteAndStaysInStepEvenWithOneGenerator() {
        Scenario story = DemoStory.scenario(1);
        Simulation simulation = story.start();
        List<Event> told = new ArrayList<>();
        int frames = 0;
        double fastest = 0;
        for (int i = 0; i < 10 * 3600; i++) {
            frames += simulation.next().size();
            told.addAll(simulation.begun());
            fastest = Math.max(fastest, Math.abs(simulation.truth("G1").speed() - 1));
        }

        assertThat(told).hasSize(40).endsWith(story.events().toArray(Event[]::new));
        assertThat(frames).isEqualTo(10 * (3600 - 180));
        assertThat(fastest).isBetween(1e-3, 5e-3);
    }
}
