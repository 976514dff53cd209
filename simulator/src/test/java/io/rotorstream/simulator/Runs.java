package io.rotorstream.simulator;

import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.schemas.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Ways to run a scenario and look at what it did. */
final class Runs {
    static final SensorNoise NO_NOISE = new SensorNoise(0, 0, 0, 0);

    private Runs() {}

    static Scenario twoArea() {
        return Scenario.twoArea(4, 60).noise(NO_NOISE);
    }

    /** The frames of the first time at or after this one. */
    static List<Frame> until(Simulation simulation, double seconds) {
        List<Frame> frames = simulation.next();
        while (simulation.seconds() < seconds) {
            frames = simulation.next();
        }
        return frames;
    }

    static double[] trace(Scenario scenario, double from, double to, ToDoubleFunction<Simulation> quantity) {
        Simulation simulation = scenario.start();
        List<Double> values = new ArrayList<>();
        for (until(simulation, from); simulation.seconds() < to; simulation.next()) {
            values.add(quantity.applyAsDouble(simulation));
        }
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** The largest change of any state of any measured generator from its start. */
    static double drift(Scenario scenario, double seconds) {
        Simulation start = scenario.start();
        Simulation end = scenario.start();
        until(end, seconds);
        return start.generators().stream()
                .flatMapToDouble(generator -> TrueState.NAMES.stream()
                        .mapToDouble(name -> Math.abs(end.truth(generator.id()).get(name)
                                - start.truth(generator.id()).get(name))))
                .max()
                .orElseThrow();
    }
}
