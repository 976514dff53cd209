package io.rotorstream.cli.models;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import io.rotorstream.formats.output.RecordWriter;
import io.rotorstream.formats.recording.TimeBase;
import io.rotorstream.formats.text.Decimals;
import io.rotorstream.schemas.Frame;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/** fleet.yaml, recording.csv and truth.csv. The truth has estimates.csv's columns, and a row also for a lost frame. */
final class SimulationFiles implements Closeable {
    private static final int DIGITS = 9;

    private final List<Generator> generators;
    private final List<String> states;
    private final RecordWriter<Frame> recording;
    private final CsvWriter truth;

    /** {@code states} are the names of those in the truth. */
    SimulationFiles(Path folder, List<Generator> generators, List<String> states) throws IOException {
        this.generators = generators;
        this.states = states;
        Fleet fleet = Fleet.of(generators);
        Files.createDirectories(folder);
        Files.writeString(folder.resolve("fleet.yaml"), FleetFile.format(fleet));
        recording =
                RecordWriter.frames(Files.newBufferedWriter(folder.resolve("recording.csv")), TimeBase.SECONDS, fleet);
        truth = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(folder.resolve("truth.csv"));
        List<String> header = new ArrayList<>(List.of("time", "generator"));
        states.forEach(name -> header.add(name.replace("_rad", "_deg")));
        truth.writeRecord(header);
    }

    /** {@code trueState} takes a generator's id and a state's name. */
    void write(List<Frame> frames, long timeMicros, ToDoubleBiFunction<String, String> trueState) throws IOException {
        for (Frame frame : frames) {
            recording.write(frame);
        }
        String time = TimeBase.SECONDS.format(timeMicros);
        for (Generator generator : generators) {
            List<String> row = new ArrayList<>(List.of(time, generator.id()));
            for (String name : states) {
                double value = trueState.applyAsDouble(generator.id(), name);
                row.add(Decimals.rounded(name.endsWith("_rad") ? Math.toDegrees(value) : value, DIGITS));
            }
            truth.writeRecord(row);
        }
    }

    @Override
    public void close() throws IOException {
        try (truth) {
            recording.close();
        }
    }
}
