package io.rotorstream.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.core.tracking.Reading;
import io.rotorstream.core.tracking.StateEstimate;
import io.rotorstream.core.tracking.Tracker;
import io.rotorstream.core.tracking.TrackerMemory;
import io.rotorstream.core.tracking.Trackers;
import io.rotorstream.schemas.Frame;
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

    @Test
    void estimatesHaveTheTruthsNamesAndFollowItThroughTheFaultAndTheFailingSensor() {
        Simulation simulation = DemoStory.scenario(4).start();
        Tracker tracker = new Trackers().of(simulation.generators().get(1));
        TrackerMemory memory = tracker.newMemory();
        double squares = 0;
        int repairs = 0;
        for (int i = 0; i < 1200; i++) {
            Frame frame = simulation.next().get(1);
            StateEstimate estimate = tracker.track(
                    memory,
                    new Reading()
                            .at(frame.getTimeUs())
                            .voltage(frame.getVPu(), frame.getVRad())
                            .current(frame.getIPu(), frame.getIRad()));
            assertThat(estimate.stateNames()).isEqualTo(TrueState.NAMES);
            squares += Math.pow(
                    estimate.value(StateEstimate.LOAD_ANGLE)
                            - simulation.truth("G2").loadAngle(),
                    2);
            repairs += estimate.corrected().contains("voltage") ? 1 : 0;
        }

        assertThat(Math.toDegrees(Math.sqrt(squares / 1200))).isLessThan(0.5);
        assertThat(repairs).isBetween(30, 35);
    }
}
