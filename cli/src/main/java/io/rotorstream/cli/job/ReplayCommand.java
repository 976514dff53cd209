package io.rotorstream.cli.job;

import io.rotorstream.cli.shell.FleetOption;
import io.rotorstream.cli.shell.StopRequest;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.console.report.ReplayReport;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.recording.Recording;
import io.rotorstream.jobs.Replay;
import io.rotorstream.operators.Estimation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rotorstream replay}. */
@Command(
        name = "replay",
        description = "Estimate from a recording into CSV files and a report, with no broker.",
        sortOptions = false)
public final class ReplayCommand implements Callable<Void> {
    private static final int NAMES_SHOWN = 5;

    @Parameters(paramLabel = "RECORDING", description = "A file of any supported format. Its rows may be in any order.")
    Path recording;

    @Mixin
    FleetOption fleetOption;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Where estimates.csv, alarms.csv, rejected.csv and report.html go.")
    Path out;

    @Mixin
    EstimationOptions estimationOptions;

    private final Terminal terminal;

    ReplayCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public @Nullable Void call() throws IOException, InterruptedException {
        Fleet fleet = fleetOption.read(terminal);
        Estimation estimation = estimationOptions.of(fleet);
        Replay.Summary summary;
        try (var opened = Recording.open(recording, fleet, terminal::warn);
                var report = new ReplayReport(
                        String.valueOf(recording.getFileName()),
                        estimation.fleet(),
                        opened.timeBase(),
                        Files.createDirectories(out));
                var progress = terminal.progress("Replaying")) {
            StopRequest stop = terminal.catchInterrupt();
            summary = new Replay(progress::update, stop::isRequested)
                    .run(opened, estimation, out, new ReportCompanion(report));
        }
        if (summary.estimates() == 0) {
            throw new BadInputException("%s: no frame gave an estimate. Rejected: %s. See %s."
                    .formatted(recording, tally(summary.rejected()), out.resolve("rejected.csv")));
        }
        warnOfAbsent(fleet, summary);
        terminal.result(String.join(
                "\n",
                "Generators  " + count(summary.generators().size()),
                "Estimates   " + count(summary.estimates()),
                "Repaired    " + count(summary.repaired()),
                "Rejected    " + tally(summary.rejected()),
                "Alarms      " + tally(summary.raised()),
                "Results     " + out));
        return null;
    }

    private void warnOfAbsent(Fleet fleet, Replay.Summary summary) {
        List<String> absent = fleet.generators().stream()
                .map(Generator::id)
                .filter(id -> !summary.generators().contains(id))
                .toList();
        if (!absent.isEmpty()) {
            int shown = Math.min(absent.size(), NAMES_SHOWN);
            terminal.warn(recording + ": no estimates for " + String.join(", ", absent.subList(0, shown))
                    + (shown < absent.size() ? " and " + count(absent.size() - shown) + " more" : ""));
        }
    }

    /** As "12 (10 duplicate, 2 late)". */
    private static String tally(Map<String, Long> counts) {
        long total = counts.values().stream().mapToLong(Long::longValue).sum();
        return total == 0
                ? "0"
                : counts.entrySet().stream()
                        .map(each -> count(each.getValue()) + " " + each.getKey())
                        .collect(Collectors.joining(", ", count(total) + " (", ")"));
    }

    private static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }
}
