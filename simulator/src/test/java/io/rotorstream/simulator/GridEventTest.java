package io.rotorstream.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.schemas.Frame;
import io.rotorstream.simulator.GridEvent.ForcedOscillation;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class GridEventTest {
    @Test
    void faultShowsFromTheFrameAfterItsStartAndTheGridRecovers() {
        Scenario scenario = Runs.twoArea().with(new GridEvent.BusFault(1, 1.1, "grid-1", 5, 0));
        Simulation simulation = scenario.start();

        assertThat(Runs.until(simulation, 1).get(0).getVPu()).isCloseTo(1.03, within(1e-6));
        Frame during = simulation.next().get(0);
        assertThat(simulation.begun()).isEqualTo(scenario.events());
        // All of the terminal voltage falls across the step-up transformer.
        assertThat(during.getVPu() / during.getIPu()).isCloseTo(0.15, within(1e-3));
        assertThat(Runs.until(simulation, 40).get(0).getVPu()).isCloseTo(1.03, within(1e-3));
    }

    @Test
    void truthDoesNotDependOnTheFrameRate() {
        GridEvent fault = new GridEvent.BusFault(0.213, 0.3071, "grid-1", 8, 0.001);
        Simulation slow = Runs.twoArea().framesPerSecond(25).with(fault).start();
        Simulation fast = Runs.twoArea().framesPerSecond(240).with(fault).start();
        Runs.until(slow, 3);
        Runs.until(fast, 3);

        assertThat(slow.truth("G1").rotorAngle()).isCloseTo(fast.truth("G1").rotorAngle(), within(5e-4));
    }

    @Test
    void lineTripWidensTheAngleBetweenTheAreas() {
        Scenario scenario = Runs.twoArea().with(new GridEvent.BranchTrip(1, "grid-1", 8, 7, "2"));
        double[] apart = Runs.trace(scenario, 0, 20, GridEventTest::westLead);

        assertThat(Math.toDegrees(apart[apart.length - 1] - apart[0])).isBetween(10.0, 20.0);
    }

    @Test
    void trippedUnitCarriesNoCurrentWhileItsBusKeepsAVoltage() {
        Simulation simulation = Runs.twoArea()
                .with(new GridEvent.UnitTrip(1, "G2"), new GridEvent.LoadStep(1, Event.NEVER, "grid-1", 7, -600, 0))
                .start();
        List<Frame> frames = Runs.until(simulation, 10);

        assertThat(frames.get(1).getIPu()).isZero();
        assertThat(frames.get(1).getVPu()).isBetween(0.9, 1.1);
        assertThat(simulation.truth("G1").speed()).isBetween(0.99, 1.0);
    }

    @Test
    void governorsShareALoadStepByTheirDroop() {
        Simulation simulation = Runs.twoArea()
                .with(new GridEvent.LoadStep(1, Event.NEVER, "grid-1", 7, 72, 0))
                .start();
        double before = simulation.truth("G4").tm();
        Frame frame = Runs.until(simulation, 240).get(3);
        TrueState after = simulation.truth("G4");

        assertThat(after.tm() - before).isCloseTo(72 / 3600.0, within(0.004));
        assertThat(1 - after.speed()).isCloseTo(0.05 * (after.tm() - before), within(1e-6));
        assertThat(frame.getFreqHz()).isCloseTo(60 * after.speed(), within(1e-4));
    }

    @Test
    void shortedFieldMakesTheUnitDrawReactivePower() {
        Simulation simulation =
                Runs.twoArea().with(new GridEvent.ShortedField(1, "G2")).start();
        Frame frame = Runs.until(simulation, 4).get(1);

        assertThat(simulation.truth("G2").efd()).isZero();
        assertThat(Math.sin(frame.getVRad() - frame.getIRad())).isNegative();
    }

    @Test
    void torqueSurgeSlipsPoles() {
        Scenario scenario = Runs.twoArea().with(new GridEvent.TorqueSurge(1, 2, "G1", 2));
        double[] slip = Runs.trace(
                scenario, 0, 3, now -> now.truth("G1").speed() - now.truth("G2").speed());

        // At 60 Hz and 60 frames a second, a frame's difference in speed is its difference in turns.
        assertThat(Arrays.stream(slip).sum()).isGreaterThan(2);
    }

    @Test
    void forcedOscillationLastsAsLongAsItsSource() {
        for (ForcedOscillation.Source source : ForcedOscillation.Source.values()) {
            Scenario scenario = Runs.twoArea().with(new ForcedOscillation(1, 21, "G3", source, 0.8, 0.02));
            double[] forced = Runs.trace(scenario, 15, 20, GridEventTest::westLead);
            double[] afterwards = Runs.trace(scenario, 40, 45, GridEventTest::westLead);

            assertThat(swing(forced)).isGreaterThan(0.02);
            assertThat(forced[75]).as("a period later").isCloseTo(forced[0], within(0.02 * swing(forced)));
            assertThat(swing(afterwards)).isLessThan(0.02 * swing(forced));
        }
    }

    @Test
    void eventAtSomethingThatIsNotThereIsRefusedAtTheStart() {
        assertRefused(new GridEvent.BusFault(1, 2, "grid-2", 8, 0), "there is no grid grid-2");
        assertRefused(new GridEvent.BusFault(1, 2, "grid-1", 12, 0), "grid-1 has no bus 12 in service");
        assertRefused(new GridEvent.BranchTrip(1, "grid-1", 7, 9, "1"), "no branch in service between buses 7 and 9");
        assertRefused(
                new GridEvent.BranchTrip(1, "grid-1", 7, 8, "3"), "no circuit 3 between buses 7 and 8, only [1, 2]");
        assertRefused(new GridEvent.UnitTrip(1, "G5"), "there is no generator G5");
        assertRefused(new SensorEvent.LostFrames(1, 2, "G5", 1), "there is no measured generator G5");
        assertRefused(new GridEvent.TorqueSurge(2, 1, "G1", 1), "an event that starts at 2 s must end later, not 1");
    }

    private static void assertRefused(Event event, String message) {
        assertThatThrownBy(() -> Runs.twoArea().with(event).start())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private static double westLead(Simulation now) {
        return Math.IEEEremainder(now.truth("G1").rotorAngle() - now.truth("G3").rotorAngle(), 2 * Math.PI);
    }

    private static double swing(double[] values) {
        return Arrays.stream(values).max().orElseThrow()
                - Arrays.stream(values).min().orElseThrow();
    }
}
