package io.rotorstream.cli.demo;

import io.rotorstream.formats.output.RecordWriter;
import io.rotorstream.formats.recording.TimeBase;
import io.rotorstream.schemas.Alarm;
import io.rotorstream.schemas.Estimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What {@code --out} gets. */
final class ResultFiles implements AutoCloseable {
    private final RecordWriter<Alarm> alarms;
    private final RecordWriter<Estimate> estimates;

    ResultFiles(Path directory) throws IOException {
        Files.createDirectories(directory);
        alarms = RecordWriter.alarms(directory.resolve("alarms.csv"), TimeBase.UTC);
        try {
            estimates = RecordWriter.estimates(directory.resolve("estimates.csv"), TimeBase.UTC);
        } catch (IOException e) {
            alarms.close();
            throw e;
        }
    }

    void write(Estimate estimate) throws IOException {
        estimates.write(estimate);
    }

    void write(Alarm alarm) throws IOException {
        alarms.write(alarm);
    }

    @Override
    public void close() throws IOException {
        try (alarms) {
            estimates.close();
        }
    }
}
