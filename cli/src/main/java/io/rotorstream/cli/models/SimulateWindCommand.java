package io.rotorstream.cli.models;

import io.rotorstream.cli.shell.ProgressBar;
import io.rotorstream.cli.shell.StopRequest;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.text.Decimals;
import io.rotorstream.schemas.Frame;
import io.rotorstream.simulator.wind.WindFarm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code rotorstream simulate-wind}. */
@Command(
        name = "simulate-wind",
        description = "Simulate wind turbines, and write a recording, its true states and its fleet file.",
        sortOptions = false)
public final class SimulateWindCommand implements Callable<Void> {
    private static final int MOST_TURBINES = 1000;
    private static final double MOST_NOISE = 0.04;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            description = "The folder for recording.csv, truth.csv and fleet.yaml.")
    Path out;

    @Option(names = "--duration", paramLabel = "SECONDS", description = "Default: 10.")
    double duration = 10;

    @Option(names = "--turbines", paramLabel = "N", description = "Up to 1000. Default: 1.")
    int turbines = 1;

    @Option(
            names = "--noise",
            paramLabel = "PU",
            description = "The standard deviation of each channel in per unit. That of the wind, in m/s, is 40 times,"
                    + " and that of the pitch, in degrees, 5 times as much. Default: 0.01.")
    double noise = 0.01;

    @Option(names = "--seed", paramLabel = "N", description = "Decides all that is random. Default: 1.")
    long seed = 1;

    private final Terminal terminal;

    SimulateWindCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Void call() throws IOException {
        check(duration > 0 && Double.isFinite(duration), "--duration must be a number above zero", duration);
        check(turbines >= 1 && turbines <= MOST_TURBINES, "--turbines must be from 1 to " + MOST_TURBINES, turbines);
        check(noise >= 0 && noise <= MOST_NOISE, "--noise must be from 0 to " + MOST_NOISE, noise);
        WindFarm farm = new WindFarm(turbines, noise, seed);
        StopRequest stop = terminal.catchInterrupt();
        long written = 0;
        try (SimulationFiles files = new SimulationFiles(out, farm.generators(), WindFarm.STATES);
                ProgressBar progress = terminal.progress("Simulating")) {
            for (double step = 0; step / WindFarm.FRAMES_PER_SECOND < duration && !stop.isRequested(); step++) {
                List<Frame> frames = farm.next();
                for (String event : farm.begun()) {
                    terminal.result(String.format(Locale.ROOT, "%8.2f s  ", farm.seconds()) + event);
                }
                files.write(frames, farm.timeMicros(), farm::truth);
                written += frames.size();
                progress.update(farm.seconds() / duration);
            }
        }
        terminal.result("Wrote " + written + " frames to " + out + ".");
        return null;
    }

    private static void check(boolean holds, String rule, double given) {
        if (!holds) {
            throw new BadInputException(rule + ", not " + Decimals.exact(given));
        }
    }
}
