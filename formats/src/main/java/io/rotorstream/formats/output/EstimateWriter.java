package io.rotorstream.formats.output;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.rotorstream.core.tracking.StateEstimate;
import io.rotorstream.formats.recording.TimeBase;
import io.rotorstream.schemas.Estimate;
import io.rotorstream.schemas.StateValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** States beyond those of the synchronous machine get columns as they turn up, and earlier rows are widened at the end. */
final class EstimateWriter implements RecordWriter<Estimate> {
    private record Place(int cell, double factor) {}

    private final Path file;
    private final List<String> header = new ArrayList<>(List.of("time", "generator", "status", "corrected"));
    private final Map<String, Place> places = new LinkedHashMap<>();
    private final CsvRows rows;
    private double[] cells = new double[0];
    private boolean closed;

    EstimateWriter(Path file, TimeBase timeBase) throws IOException {
        this.file = file;
        StateEstimate.MACHINE_STATES.forEach(this::placeOf);
        rows = new CsvRows(CsvRows.utf8(Files.newOutputStream(file)), timeBase, header);
    }

    @Override
    public void write(Estimate estimate) throws IOException {
        Arrays.fill(cells, Double.NaN);
        for (StateValue state : estimate.getStates()) {
            Place place = placeOf(state.getName());
            cells[place.cell()] = state.getValue() * place.factor();
            cells[place.cell() + 1] = state.getSd() * place.factor();
        }
        rows.time(estimate.getTimeUs())
                .text(estimate.getGenerator())
                .text(estimate.getStatus().name())
                .text(String.join("+", estimate.getCorrected()));
        for (double cell : cells) {
            rows.number(cell);
        }
        rows.end();
    }

    private Place placeOf(String state) {
        Place place = places.get(state);
        if (place == null) {
            boolean angle = state.endsWith("_rad");
            String column = angle ? state.replaceFirst("_rad$", "_deg") : state;
            header.addAll(List.of(column, column + "_sd"));
            place = new Place(cells.length, angle ? Math.toDegrees(1) : 1);
            places.put(state, place);
            cells = Arrays.copyOf(cells, cells.length + 2);
        }
        return place;
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            rows.close();
            if (places.size() > StateEstimate.MACHINE_STATES.size()) {
                widen();
            }
        }
    }

    private void widen() throws IOException {
        Path widened = file.resolveSibling(file.getFileName() + ".part");
        try (CsvReader<CsvRecord> in = CsvReader.builder()
                        .allowExtraFields(true)
                        .allowMissingFields(true)
                        .ofCsvRecord(file);
                CsvWriter out =
                        CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(widened)) {
            for (CsvRecord row : in) {
                List<String> fields = new ArrayList<>(row.getStartingLineNumber() == 1 ? header : row.getFields());
                fields.addAll(Collections.nCopies(header.size() - fields.size(), ""));
                out.writeRecord(fields);
            }
        }
        Files.move(widened, file, REPLACE_EXISTING);
    }
}
