package io.rotorstream.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rotorstream.core.tracking.Reading;
import io.rotorstream.core.tracking.StateEstimate;
import io.rotorstream.core.tracking.Tracker;
import io.rotorstream.core.tracking.TrackerMemory;
import io.rotorstream.core.tracking.Trackers;
import io.rotorstream.schemas.Frame;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DemoStoryTest {
    @Test
    void tellsItsStoryInPlainWords() {
        assertThat(DemoStory.scenario(8).events())
                .extracting(event -> event.start() + ": " + event.description())
                .containsExactly(
                        "4.0: A short circuit strikes bus 8 of grid-1 for 0.1 s.",
                        "10.0: The voltage sensor of G2 reads 0.3 pu too low for 0.5 s.",
                        "22.0: The clock of G3's PMU jumps, turning its phasors by 20 degrees for 4 s.",
                        "32.0: No frames arrive from G4 for 3 s.",
                        "42.0: The field winding of G3 is shorted for 4 s.",
                        "70.0: The turbine of G2 oscillates at 0.8 Hz for 25 s.",
                        "115.0: The stabilizer of G1 is switched off for 30 s.",
                        "115.0: The stabilizer of G2 is switched off for 30 s.",
                        "115.0: The stabilizer of G3 is switched off for 30 s.",
                        "115.0: The stabilizer of G4 is switched off for 30 s.",
                        "116.0: The load at bus 7 of grid-1 changes by 200 MW and 0 Mvar for 0.8 s.");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void repeatsEveryThreeMinutesFromAGridThatHasRecovered(int generators) {
        Scenario story = DemoStory.scenario(generators);
        Simulation simulation = story.start();
        double calm = simulation.truth("G1").loadAngle();
        List<Event> told = new ArrayList<>();
        for (int round = 1; round <= 3; round++) {
            while (simulation.seconds() < 180 * round) {
                simulation.next();
                told.addAll(simulation.begun());
            }
            assertThat(simulation.truth("G1").loadAngle()).isCloseTo(calm, within(0.02));
            assertThat(simulation.truth("G1").speed()).isCloseTo(1, within(5e-4));
        }

        assertThat(told)
                .hasSize(3 * story.events().size())
                .endsWith(story.events().toArray(Event[]::new));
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
