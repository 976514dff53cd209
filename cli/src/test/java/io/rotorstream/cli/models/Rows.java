package io.rotorstream.cli.models;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/** One generator's rows of a CSV file. */
record Rows(List<NamedCsvRecord> all) {
    static Rows of(Path file, String generator) {
        try (var csv = CsvReader.builder().ofNamedCsvRecord(file)) {
            return new Rows(csv.stream()
                    .filter(row -> row.getField("generator").equals(generator))
                    .toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<String> texts(String column) {
        return all.stream().map(row -> row.getField(column)).toList();
    }

    double[] numbers(String column) {
        return texts(column).stream().mapToDouble(Double::parseDouble).toArray();
    }
}
