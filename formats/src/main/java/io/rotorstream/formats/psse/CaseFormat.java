package io.rotorstream.formats.psse;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.InputFile;
import io.rotorstream.formats.recording.Recording;
import io.rotorstream.formats.recording.RecordingFormat;
import io.rotorstream.formats.recording.TimeBase;
import io.rotorstream.formats.text.Decimals;
import io.rotorstream.formats.text.Encodings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Raw and dyr files. They are no recordings, but would otherwise pass for tables of numbers. */
public final class CaseFormat implements RecordingFormat {
    /** A header, two titles, and sooner or later a bus with its quoted name. */
    private static final Pattern RAW_HEADER = Pattern.compile("[01][ \\t,]+\\d+(\\.\\d*)?[ \\t,]+\\d\\d\\b.*");

    private static final Pattern BUS = Pattern.compile("\\d+[ \\t]*,[ \\t]*'.*");
    private static final Pattern MACHINE =
            Pattern.compile("\\d+[ \\t,]+'GEN(ROU|SAL|CLS|ROE|SAE|TP[FJ]\\w*|QEC\\w*) *'.*", Pattern.CASE_INSENSITIVE);
    private static final String USE = "make a fleet file of it with: rotorstream import-psse RAW DYR > fleet.yaml";

    /** For the service loader. */
    public CaseFormat() {}

    @Override
    public boolean recognizes(InputFile file) {
        return isRaw(file) || lines(file).anyMatch(MACHINE.asMatchPredicate());
    }

    private static boolean isRaw(InputFile file) {
        return lines(file).limit(1).anyMatch(RAW_HEADER.asMatchPredicate())
                && lines(file).anyMatch(BUS.asMatchPredicate());
    }

    private static Stream<String> lines(InputFile file) {
        byte[] head = file.head();
        return new String(head, Encodings.marked(head).orElse(Encodings.WESTERN))
                .lines()
                .map(line -> line.replace("\uFEFF", "").strip())
                .filter(line -> !line.isEmpty() && !line.startsWith("@!"));
    }

    @Override
    public Recording open(InputFile file, Fleet fleet, Consumer<String> warnings) {
        throw new BadInputException(file + ": this is part of a PSS/E case, not a recording; " + USE);
    }

    @Override
    public Contents describe(InputFile file, Consumer<String> warnings) {
        boolean raw = isRaw(file);
        List<String> notes = new ArrayList<>(raw ? network(file.path(), warnings) : models(file.path()));
        notes.add("Together with its " + (raw ? "dyr" : "raw") + " file, " + USE);
        return new Contents("PSS/E " + (raw ? "raw" : "dyr") + " file", notes, TimeBase.SECONDS, true, List.of());
    }

    private static List<String> network(Path file, Consumer<String> warnings) {
        RawFile raw = RawFile.read(file);
        raw.warnings.forEach(warnings);
        PowerFlowCase network = raw.network();
        return List.of(
                "Its bases are " + Decimals.exact(network.baseMva()) + " MVA and "
                        + Decimals.exact(network.frequencyHz()) + " Hz.",
                "In service: " + network.buses().size() + " buses, "
                        + network.branches().size() + " branches, "
                        + network.machines().size() + " of " + raw.generators.size() + " generators.");
    }

    private static List<String> models(Path file) {
        DyrFile dyr = DyrFile.read(file);
        Map<Boolean, Map<String, Long>> counts = Stream.concat(
                        dyr.byMachine.values().stream().flatMap(List::stream), dyr.unattached.stream())
                .collect(Collectors.partitioningBy(
                        MachineModel::isMachine,
                        Collectors.groupingBy(DyrRecord::model, TreeMap::new, Collectors.counting())));
        return List.of(
                "Machine models that are imported: " + listed(counts.getOrDefault(true, Map.of())) + ".",
                "Other models: " + listed(counts.getOrDefault(false, Map.of())) + ".");
    }

    private static String listed(Map<String, Long> counts) {
        return counts.isEmpty()
                ? "none"
                : counts.entrySet().stream()
                        .map(count -> count.getValue() + " " + count.getKey())
                        .collect(Collectors.joining(", "));
    }
}
