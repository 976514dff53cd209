package io.rotorstream.benchmarks;

import io.rotorstream.simulator.Channel;
import io.rotorstream.simulator.GridEvent;
import io.rotorstream.simulator.Scenario;
import io.rotorstream.simulator.SensorEvent;

/** What every benchmark is fed: the two-area system, with a grid fault and bad data every twenty seconds. */
final class Story {
    static final int GENERATORS = 4;
    static final int FRAMES_PER_SECOND = 60;
    static final int SECONDS = 20;

    private Story() {}

    static Scenario scenario() {
        return Scenario.twoArea(GENERATORS, 60)
                .framesPerSecond(FRAMES_PER_SECOND)
                .ambientLoad(0.003)
                .measuring(true, true)
                .with(
                        new GridEvent.BusFault(4, 4.1, "grid-1", 8, 0.01),
                        new SensorEvent.Spike(2, "G2", Channel.CURRENT, 0.2),
                        new SensorEvent.Spike(8, "G2", Channel.VOLTAGE, 0.1),
                        new SensorEvent.Spike(12, "G3", Channel.CURRENT, -0.2),
                        new SensorEvent.Bias(15, 15.5, "G2", Channel.VOLTAGE, -0.3))
                .repeatingEvery(SECONDS);
    }
}
