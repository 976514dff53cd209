package io.rotorstream.cli.study;

import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.text.Names;
import io.rotorstream.studies.Claim;
import io.rotorstream.studies.Findings;
import io.rotorstream.studies.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rotorstream study}. */
@Command(
        name = "study",
        description = "Run a paper's experiment, and write our figures beside the published ones.",
        sortOptions = false)
public final class StudyCommand implements Callable<Void> {
    private static final List<String> LABELS =
            Arrays.stream(Study.values()).map(Study::label).toList();

    static final class Labels implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return LABELS.iterator();
        }
    }

    @Parameters(paramLabel = "NAME", completionCandidates = Labels.class, description = "${COMPLETION-CANDIDATES}.")
    String name;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            description = "The folder for results.csv and report.html.")
    Path out;

    @Option(
            names = "--grids",
            paramLabel = "DIR",
            description = "A folder with the larger systems as PSS/E files. Without it, the study says which it lacks.")
    @Nullable
    Path grids;

    private final Terminal terminal;

    StudyCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Void call() throws IOException {
        Study study = Study.named(name)
                .orElseThrow(() -> new BadInputException(
                        "there is no study " + Names.quoted(name) + "; the studies are " + String.join(", ", LABELS)));
        if (grids != null && !Files.isDirectory(grids)) {
            throw new BadInputException("--grids " + grids + " is not a folder");
        }
        Files.createDirectories(out);
        terminal.note("Running the study " + name + "...");
        Findings findings = study.run(Optional.ofNullable(grids));
        findings.writeTo(out);
        findings.shortcomings().forEach(terminal::warn);
        for (Claim claim : findings.claims()) {
            terminal.result((claim.holds() ? "holds  " : "fails  ") + claim.statement());
            terminal.result("       " + claim.evidence());
        }
        terminal.result("Wrote results.csv and report.html to " + out + ".");
        return null;
    }
}
