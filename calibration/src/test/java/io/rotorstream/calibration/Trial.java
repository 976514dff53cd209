package io.rotorstream.calibration;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.core.machine.ParameterFinding;
import io.rotorstream.core.machine.Parameters;
import io.rotorstream.formats.psse.PsseCase;
import io.rotorstream.simulator.GridEvent;
import io.rotorstream.simulator.Scenario;
import io.rotorstream.simulator.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** A random machine with exciter and governor on an infinite bus, a random fault, and a random fleet file for it. */
final class Trial {
    private static final double MOST_ERROR = 0.4;

    final Generator right;
    final Calibration calibration;
    private final SplittableRandom random;

    /** Each parameter is made wrong with the given probability. */
    Trial(long seed, boolean inputsMeasured, double shareWrong, Path folder) throws IOException {
        random = new SplittableRandom(seed).split();
        Scenario scenario = Scenario.of(PsseCase.read(
                Files.writeString(folder.resolve("case.raw"), network()),
                Files.writeString(folder.resolve("case.dyr"), dynamics())));
        double noise = 0.0005 * Math.pow(10, random.nextDouble());
        double start = between(2, 2.1);
        Simulation simulation = scenario.seed(seed)
                .framesPerSecond(new double[] {30, 50, 60, 120}[random.nextInt(4)])
                .noise(new SensorNoise(noise, noise, 20 * noise, 10 * noise))
                .measuring(inputsMeasured, inputsMeasured)
                .with(new GridEvent.BusFault(
                        start, start + between(0.06, 0.12), scenario.grids().get(0), 1, between(0.02, 0.2)))
                .start();
        right = simulation.generators().get(0);
        boolean inMidSwing = random.nextInt(8) == 0;
        calibration =
                Recordings.calibrate(mistaken(shareWrong), Recordings.frames(simulation, inMidSwing ? 2.4 : 0, 10));
    }

    private String network() {
        return """
                0,100,33,0,1,%d


                1,'PLANT',20,2
                2,'GRID',20,3
                0
                0
                0
                1,'1',%s,0,999,-999,%s,0,100,0,0.25
                2,'1',0,0,999,-999,1,0,100,0,0
                0
                1,2,'1',0,%s
                0
                Q
                """.formatted(random.nextBoolean() ? 50 : 60, between(40, 85), between(1, 1.05), between(0.15, 0.35));
    }

    private String dynamics() {
        double xdpp = between(0.16, 0.28);
        double xl = xdpp * between(0.4, 0.8);
        double xdp = xdpp * between(1.2, 1.7);
        double xd = between(1.5, 2.2);
        double saturation = random.nextBoolean() ? 0 : between(0.05, 0.15);
        double damping = random.nextBoolean() ? 0 : between(0.5, 2);
        String rotor = random.nextInt(3) > 0
                ? numbers(between(4, 9), between(0.025, 0.06), between(0.4, 1.5), between(0.04, 0.1), between(2.5, 8))
                        + numbers(damping, xd, xd * between(0.9, 0.98), xdp, xdp * between(1.3, 2), xdpp, xl)
                : numbers(between(4, 9), between(0.03, 0.08), between(0.05, 0.2), between(2.5, 6), damping)
                        + numbers(0.6 * xd, xd * between(0.35, 0.42), xdp, xdpp, xl);
        String kind = rotor.split(" ").length == 12 ? "GENROU" : "GENSAL";
        return "2 'GENCLS' 1 0 0 /\n"
                + "1 '" + kind + "' 1 " + rotor + numbers(saturation, 3.5 * saturation) + "/\n"
                + "1 'SEXS' 1 " + numbers(between(0.1, 0.3), 10, between(50, 200), between(0.02, 0.2), -4, 5) + "/\n"
                + "1 'TGOV1' 1 " + numbers(0.05, between(0.2, 0.8), 1.1, 0, between(1, 3), between(6, 10), 0) + "/\n";
    }

    private static String numbers(double... values) {
        return DoubleStream.of(values).mapToObj(value -> value + " ").collect(Collectors.joining());
    }

    /** Draws until the fleet file would be accepted. */
    private Generator mistaken(double shareWrong) {
        while (true) {
            Parameters given = right.parameters();
            for (String name : Unknowns.COVERED) {
                if (given.values().containsKey(name) && random.nextDouble() < shareWrong) {
                    given = given.with(name, given.get(name) * between(1 - MOST_ERROR, 1 + MOST_ERROR));
                }
            }
            if (right.model().check(given).stream().noneMatch(ParameterFinding::impossible)) {
                return right.withParameters(given);
            }
        }
    }

    private double between(double least, double most) {
        return random.nextDouble(least, most);
    }

    double truth(ParameterEstimate estimate) {
        return right.parameters().values().getOrDefault(estimate.name(), 0.0);
    }

    /** The estimate's error in its own standard deviations. */
    double deviations(ParameterEstimate estimate) {
        return (estimate.estimate() - truth(estimate)) / estimate.sd();
    }
}
