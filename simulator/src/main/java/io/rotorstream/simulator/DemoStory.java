package io.rotorstream.simulator;

import io.rotorstream.simulator.GridEvent.ForcedOscillation.Source;

/**
 * The demo's scenario: a grid fault, then faults in the data, then trouble in the machines. The grid recovers from each,
 * so it is told again every three minutes.
 */
public final class DemoStory {
    private static final int UNITS_IN_A_GRID = 4;

    private DemoStory() {}

    /** The story on the two-area system. All of it happens in the first grid; the others have only their load noise. */
    public static Scenario scenario(int generators) {
        return scenario(generators, 60);
    }

    /** The same at 50 or 60 Hz. */
    public static Scenario scenario(int generators, double frequencyHz) {
        Scenario scenario = Scenario.twoArea(generators, frequencyHz);
        String grid = scenario.grids().get(0);
        scenario.with(
                new GridEvent.BusFault(4, 4.1, grid, 8, 0.01),
                new SensorEvent.Bias(10, 10.5, among(2, generators), Channel.VOLTAGE, -0.3),
                new SensorEvent.ClockJump(22, 26, among(3, generators), Math.toRadians(20)),
                new SensorEvent.LostFrames(32, 35, among(4, generators), 1),
                new GridEvent.ShortedField(42, 46, among(3, generators)),
                new GridEvent.ForcedOscillation(70, 95, among(2, generators), Source.TURBINE, 0.8, 0.03),
                new GridEvent.LoadStep(116, 116.8, grid, 7, 200, 0));
        for (int unit = 1; unit <= UNITS_IN_A_GRID; unit++) {
            scenario.with(new GridEvent.StabilizerOff(115, 145, "G" + unit));
        }
        return scenario.ambientLoad(0.003).repeatingEvery(180);
    }

    private static String among(int wanted, int generators) {
        return "G" + Math.min(wanted, generators);
    }
}
