package io.rotorstream.cli.models;

import io.rotorstream.cli.shell.FleetOption;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.observability.Observability;
import io.rotorstream.core.observability.Observability.Finding;
import io.rotorstream.core.observability.Observability.Verdict;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.recording.Entry;
import io.rotorstream.formats.recording.Recording;
import io.rotorstream.formats.text.Decimals;
import io.rotorstream.formats.text.Names;
import io.rotorstream.schemas.Frame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rotorstream observability}. */
@Command(
        name = "observability",
        description = "Say which states a generator's sensors cannot reveal, and how well they reveal the others.",
        sortOptions = false)
public final class ObservabilityCommand implements Callable<Void> {
    @Parameters(arity = "0..1", paramLabel = "RECORDING", description = "Take the sensors from this recording.")
    @Nullable
    Path file;

    @Mixin
    FleetOption fleetOption;

    @Option(
            names = "--sensors",
            paramLabel = "NAME",
            split = ",",
            description = "Or name them, as voltage,current,efd. Default: the fewest with which the model runs.")
    List<String> named = new ArrayList<>();

    @Option(names = "--generator", paramLabel = "ID", description = "Only this one. Default: all.")
    @Nullable
    String id;

    private final Terminal terminal;

    ObservabilityCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Void call() throws IOException {
        if (file != null && !named.isEmpty()) {
            throw new BadInputException("give a recording or --sensors, not both");
        }
        Fleet fleet = fleetOption.read(terminal);
        List<Generator> generators = chosen(fleet);
        checkNames(generators);
        Map<String, Set<String>> recorded = file == null ? Map.of() : sensorsIn(file, fleet);
        for (Generator generator : generators) {
            Observability check = new Observability(generator);
            Set<String> read = file != null
                    ? recorded.getOrDefault(generator.id(), Set.of())
                    : Set.copyOf(named.isEmpty() ? check.neededSensors() : named);
            print(generator, check, read);
        }
        return null;
    }

    private List<Generator> chosen(Fleet fleet) {
        String wanted = id;
        if (wanted == null) {
            return fleet.generators();
        }
        List<String> ids = fleet.generators().stream().map(Generator::id).toList();
        return List.of(fleet.unit(wanted)
                .orElseThrow(() -> new BadInputException(fleetOption.file() + " has no generator "
                        + Names.quoted(wanted) + "; " + Names.suggestion(wanted, ids)))
                .generator());
    }

    private void checkNames(List<Generator> generators) {
        List<String> known = generators.stream()
                .flatMap(generator -> new Observability(generator).sensors().stream())
                .distinct()
                .toList();
        for (String sensor : named) {
            if (!known.contains(sensor)) {
                throw new BadInputException(
                        "--sensors: there is no " + Names.quoted(sensor) + " among " + String.join(", ", known));
            }
        }
    }

    /** By generator, those that any of its frames has. */
    private Map<String, Set<String>> sensorsIn(Path path, Fleet fleet) {
        Map<String, Generator> generators = new HashMap<>();
        fleet.generators().forEach(generator -> generators.put(generator.id(), generator));
        Map<String, Set<String>> sensors = new HashMap<>();
        try (Recording recording = Recording.open(path, fleet, terminal::warn)) {
            for (Entry entry = recording.next(); entry != null; entry = recording.next()) {
                if (entry instanceof Entry.Measured measured) {
                    Frame frame = measured.frame();
                    Generator generator = generators.get(frame.getGenerator());
                    if (generator != null) {
                        note(frame, generator, sensors.computeIfAbsent(generator.id(), unused -> new HashSet<>()));
                    }
                }
            }
        }
        return sensors;
    }

    private static void note(Frame frame, Generator generator, Set<String> sensors) {
        Map<String, Double> values = new HashMap<>(Map.of(
                "voltage",
                frame.getVPu() + frame.getVRad(),
                "current",
                frame.getIPu() + frame.getIRad(),
                "efd",
                frame.getEfdPu(),
                "tm",
                frame.getTmPu()));
        generator
                .channels()
                .forEach(channel -> values.merge(
                        channel.sensor(), frame.getChannels().getOrDefault(channel.name(), Double.NaN), Double::sum));
        values.values().removeIf(value -> value.isNaN());
        sensors.addAll(values.keySet());
    }

    private void print(Generator generator, Observability check, Set<String> read) throws IOException {
        List<String> used = check.sensors().stream().filter(read::contains).toList();
        List<Finding> findings = check.given(read);
        terminal.result(generator.id() + " (" + generator.model().label() + "), from "
                + (used.isEmpty() ? "no sensor" : String.join(", ", used)) + ": "
                + summary(findings));
        for (Finding finding : findings) {
            double sd = finding.state().endsWith("_rad") ? Math.toDegrees(finding.sd()) : finding.sd();
            String verdict = switch (finding.verdict()) {
                case REVEALED -> "sd " + Decimals.rounded(sd, 2);
                case PREDICTED -> "sd " + Decimals.rounded(sd, 2) + ", from the model alone";
                case HIDDEN -> "hidden";
            };
            terminal.result(String.format(Locale.ROOT, "  %-20s %s", column(finding), verdict));
        }
        List<String> lacking = check.neededSensors().stream()
                .filter(sensor -> !read.contains(sensor))
                .toList();
        if (!lacking.isEmpty()) {
            terminal.result("  Its filter does not start without " + String.join(", ", lacking) + ".");
        }
    }

    private static String summary(List<Finding> findings) {
        String hidden = columns(findings, Verdict.HIDDEN);
        String predicted = columns(findings, Verdict.PREDICTED);
        if (!hidden.isEmpty()) {
            return "cannot reveal " + hidden + ".";
        }
        return predicted.isEmpty() ? "every state is revealed." : "only the model gives " + predicted + ".";
    }

    private static String columns(List<Finding> findings, Verdict verdict) {
        return findings.stream()
                .filter(finding -> finding.verdict() == verdict)
                .map(ObservabilityCommand::column)
                .collect(Collectors.joining(", "));
    }

    /** The state's name in estimates.csv. */
    private static String column(Finding finding) {
        return finding.state().replace("_rad", "_deg");
    }
}
