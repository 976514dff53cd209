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
import io.rotorstream.simulator.Simulation;
import io.rotorstream.simulator.TrueState;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** fleet.yaml, recording.csv and truth.csv. The truth has estimates.csv's columns, and a row also for a lost frame. */
final class SimulationFiles implements Closeable {
    private static final int DIGITS = 9;

    private final List<Generator> generators;
    private final RecordWriter<Frame> recording;
    private final CsvWriter truth;

    SimulationFiles(Path folder, List<Generator> generators) throws IOException {
        this.generators = generators;
        Files.createDirectories(folder);
        Files.writeString(folder.resolve("fleet.yaml"), FleetFile.format(Fleet.of(generators)));
        recording = RecordWriter.frames(Files.newOutputStream(folder.resolve("recording.csv")), TimeBase.SECONDS);
        truth = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(folder.resolve("truth.csv"));
        List<String> header = new ArrayList<>(List.of("time", "generator"));
        TrueState.NAMES.forEach(name -> header.add(name.replace("_rad", "_deg")));
        truth.writeRecord(header);
    }

    void write(List<Frame> frames, Simulation simulation) throws IOException {
        for (Frame frame : frames) {
            recording.write(frame);
        }
        String time = TimeBase.SECONDS.format(simulation.timeMicros());
        for (Generator generator : generators) {
            TrueState state = simulation.truth(generator.id());
            List<String> row = new ArrayList<>(List.of(time, generator.id()));
            for (String name : TrueState.NAMES) {
                double value = state.get(name);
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
