package io.rotorstream.simulator;

/** The demo's scenario: a grid fault, a failing sensor, a clock jump and a data gap, told again every minute. */
public final class DemoStory {
    private DemoStory() {}

    /** The story on the two-area system. All of it happens in the first grid; the others have only their load noise. */
    public static Scenario scenario(int generators) {
        return scenario(generators, 60);
    }

    /** The same at 50 or 60 Hz. */
    public static Scenario scenario(int generators, double frequencyHz) {
        Scenario scenario = Scenario.twoArea(generators, frequencyHz);
        return scenario.ambientLoad(0.003)
                .with(
                        new GridEvent.BusFault(4, 4.1, scenario.grids().get(0), 8, 0.01),
                        new SensorEvent.Bias(10, 10.5, among(2, generators), Channel.VOLTAGE, -0.3),
                        new SensorEvent.ClockJump(22, 26, among(3, generators), Math.toRadians(20)),
                        new SensorEvent.LostFrames(32, 35, among(4, generators), 1))
                .repeatingEvery(60);
    }

    private static String among(int wanted, int generators) {
        return "G" + Math.min(wanted, generators);
    }
}
