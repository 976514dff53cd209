package io.rotorstream.cli.shell;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.simulator.DemoStory;
import picocli.CommandLine.Option;

/** The options of the commands that tell the demo's story in real time. Use as a picocli mixin. */
public final class SimulatedFleetOptions {
    private static final int MOST_GENERATORS = 10_000;

    @Option(names = "--duration", paramLabel = "SECONDS", description = "Stop after this long. Default: at Ctrl-C.")
    double seconds = Double.POSITIVE_INFINITY;

    @Option(
            names = "--generators",
            paramLabel = "N",
            description = "The size of the fleet, up to " + MOST_GENERATORS + ". Default: ${DEFAULT-VALUE}.")
    int generators = 4;

    public TimedSimulation start() {
        if (Double.isNaN(seconds) || seconds <= 0) {
            throw new BadInputException("--duration must be more than 0 seconds, not " + seconds + ".");
        }
        if (generators < 1 || generators > MOST_GENERATORS) {
            throw new BadInputException(
                    "--generators must be from 1 to " + MOST_GENERATORS + ", not " + generators + ".");
        }
        return new TimedSimulation(DemoStory.scenario(generators).start(), seconds);
    }
}
