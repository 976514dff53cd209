package io.rotorstream.cli.models;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.text.Decimals;
import io.rotorstream.simulator.GridEvent;
import io.rotorstream.simulator.Scenario;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A three-phase fault, and the branch that opens to clear it. */
final class FaultOptions {
    private static final Pattern BRANCH = Pattern.compile("(\\d{1,6})-(\\d{1,6})(?:-(.+))?");

    @Option(names = "--fault", paramLabel = "BUS", required = true, description = "Short this bus to ground.")
    int bus;

    @Option(names = "--fault-at", paramLabel = "SECONDS", description = "When. Default: 1.")
    double start = 1;

    @Option(names = "--fault-for", paramLabel = "SECONDS", description = "How long. Default: 0.1.")
    double length = 0.1;

    @Option(
            names = "--fault-reactance",
            paramLabel = "PU",
            description = "Through what reactance, on the system's base. Default: 0.001.")
    double reactance = 0.001;

    @Option(
            names = "--fault-opens",
            paramLabel = "FROM-TO[-CIRCUIT]",
            description = "The branch that opens as the fault clears, such as 7-8-2. Default circuit: 1.")
    @Nullable
    String opens;

    /** Adds the fault to the scenario's first grid. */
    void addTo(Scenario scenario, double duration) {
        if (start >= duration) {
            throw new BadInputException(
                    "the fault at " + Decimals.exact(start) + " s comes after the last frame;" + " raise --duration");
        }
        if (!(reactance >= 0)) {
            throw new BadInputException("--fault-reactance must be zero or more, not " + Decimals.exact(reactance));
        }
        String grid = scenario.grids().get(0);
        scenario.with(new GridEvent.BusFault(start, start + length, grid, bus, reactance));
        if (opens != null) {
            Matcher branch = BRANCH.matcher(opens);
            if (!branch.matches()) {
                throw new BadInputException(
                        "--fault-opens takes two bus numbers, as in 7-8 or 7-8-2, not '" + opens + "'");
            }
            scenario.with(new GridEvent.BranchTrip(
                    start + length,
                    grid,
                    Integer.parseInt(branch.group(1)),
                    Integer.parseInt(branch.group(2)),
                    branch.group(3) == null ? "1" : branch.group(3)));
        }
    }
}
