package io.rotorstream.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.rotorstream.formats.psse.PowerFlowCase;
import io.rotorstream.formats.psse.PowerFlowCase.Bus;
import io.rotorstream.formats.psse.PowerFlowCase.BusKind;
import io.rotorstream.formats.psse.PsseCase;
import io.rotorstream.simulator.network.PowerFlow;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The public benchmark systems, against what other programs made of them. */
class BenchmarkGridsTest {
    private static final Path SHARED = Path.of(System.getProperty("rotorstream.root"), "../shared");

    @BeforeEach
    void needsTheSharedFiles() {
        assumeTrue(Files.isDirectory(SHARED.resolve("grids")), "the benchmark systems in ../shared are absent");
    }

    /** The voltages in ieee39 were solved before its last four sources were added. */
    @ParameterizedTest
    @CsvSource({"kundur, 4", "ieee14, 5", "ieee39, 10", "npcc, 48"})
    void powerFlowFromAFlatStartFindsTheVoltagesThatPsseSolved(String name, int machines) {
        PowerFlowCase given = read(name).network();
        double reference = given.buses().stream()
                .filter(bus -> bus.kind() == BusKind.SWING)
                .findFirst()
                .orElseThrow()
                .angle();
        List<Bus> flat = given.buses().stream()
                .map(bus -> new Bus(bus.number(), bus.name(), bus.kv(), bus.kind(), 1, reference))
                .toList();
        PowerFlowCase solved = PowerFlow.solve(new PowerFlowCase(
                given.baseMva(),
                given.frequencyHz(),
                flat,
                given.loads(),
                given.shunts(),
                given.branches(),
                given.machines().subList(0, machines)));

        for (int i = 0; i < flat.size(); i++) {
            Bus expected = given.buses().get(i);
            assertThat(solved.buses().get(i).voltage()).as("%s", expected).isCloseTo(expected.voltage(), within(1e-4));
            assertThat(solved.buses().get(i).angle()).as("%s", expected).isCloseTo(expected.angle(), within(2e-4));
        }
    }

    @ParameterizedTest
    @CsvSource({"kundur, 4, 7", "ieee14, 5, 9", "ieee39, 10, 16", "ieee68, 16, 54", "npcc, 48, 30", "nordic44, 80, 5101"
    })
    void restsUntilAFaultAndRidesThroughIt(String name, int measured, int bus) {
        Scenario scenario = Scenario.of(read(name));
        assertThat(Runs.drift(scenario, 5)).isLessThan(1e-8);

        Simulation simulation = scenario.with(
                        new GridEvent.BusFault(0, 0.05, scenario.grids().get(0), bus, 0.01))
                .start();
        Runs.until(simulation, 4);

        assertThat(simulation.generators())
                .hasSize(measured)
                .allSatisfy(unit -> assertThat(
                                Math.abs(simulation.truth(unit.id()).speed() - 1))
                        .isBetween(1e-9, 5e-3));
    }

    @Test
    void controllersThatItLacksAreReported() {
        assertThat(Scenario.of(read("ieee14")).start().warnings())
                .contains(
                        "G1, G3, G6, G8: ESST3A is left out: the simulator has no such model",
                        "G3: the stabilizer is left out, having no exciter to act on",
                        "dyr records that belong to no machine are left out: 2 TOGGLE");
        assertThat(Scenario.of(read("ieee68")).start().warnings()).isEmpty();
    }

    @Test
    void faultInThe68BusSystemFollowsAndes() throws IOException {
        Scenario scenario = Scenario.of(read("ieee68"));
        String grid = scenario.grids().get(0);
        // ANDES's row at 1 s already shows the fault, where a frame stamped with an event's own time does not.
        Simulation simulation = scenario.with(
                        new GridEvent.BusFault(1 - 1e-6, 1.18, grid, 54, 0.001),
                        new GridEvent.BranchTrip(1.18, grid, 53, 54, "1"))
                .framesPerSecond(240)
                .start();
        List<String> rows;
        try (InputStream in = new GZIPInputStream(
                Files.newInputStream(SHARED.resolve("acceptance/cases/paper-fault/truth.csv.gz")))) {
            rows = new String(in.readAllBytes(), UTF_8).lines().toList();
        }
        int column = List.of(rows.get(0).split(",", -1)).indexOf("load_angle_deg");

        double worst = 0;
        int compared = 0;
        for (String row : rows.subList(1, rows.size())) {
            String[] cells = row.split(",", -1);
            double seconds = Double.parseDouble(cells[0]);
            if (seconds <= 3) {
                if (seconds > simulation.seconds()) {
                    Runs.until(simulation, seconds);
                }
                double ours = Math.toDegrees(simulation.truth(cells[1]).loadAngle());
                worst = Math.max(worst, Math.abs(ours - Double.parseDouble(cells[column])));
                compared++;
            }
        }

        assertThat(compared).isGreaterThan(500);
        assertThat(worst).isLessThan(0.1);
    }

    private static PsseCase read(String name) {
        return PsseCase.read(SHARED.resolve("grids/" + name + ".raw"), SHARED.resolve("grids/" + name + ".dyr"));
    }
}
