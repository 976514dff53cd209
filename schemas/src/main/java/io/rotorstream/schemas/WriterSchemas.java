package io.rotorstream.schemas;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaFormatter;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/**
 * Finds the schema that a record was written with, by the fingerprint that it bears. Those of this and earlier releases
 * are in the jar. Those of later ones are in a directory that the user names, and may be put there at any time.
 */
public final class WriterSchemas {
    private static final String VARIABLE = "ROTORSTREAM_SCHEMAS";

    static final WriterSchemas USUAL = new WriterSchemas(System.getenv().getOrDefault(VARIABLE, ""));

    private final String directory;

    /** @param directory empty for none */
    WriterSchemas(String directory) {
        this.directory = directory;
    }

    /** Those that this release writes, one for each topic. */
    static List<Schema> current() {
        return List.of(
                Frame.getClassSchema(),
                Estimate.getClassSchema(),
                Alarm.getClassSchema(),
                Rejection.getClassSchema(),
                FleetEntry.getClassSchema());
    }

    /** Adds this release's schemas to a directory, and returns their files. A reader never sees half of one. */
    public static List<Path> writeInto(Path directory) throws IOException {
        Files.createDirectories(directory);
        List<Path> files = new ArrayList<>();
        for (Schema schema : current()) {
            Path file = directory.resolve(fileOf(schema, SchemaNormalization.parsingFingerprint64(schema)));
            Path draft = directory.resolve("." + file.getFileName());
            Files.writeString(draft, SchemaFormatter.format("json/pretty", schema) + "\n");
            files.add(Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE));
        }
        return files;
    }

    private static String fileOf(Schema record, long fingerprint) {
        return "%s-%016x.avsc".formatted(record.getName(), fingerprint);
    }

    /** Returns only a schema whose records can be read as the reader's. */
    Schema find(Schema reader, long fingerprint) throws UndecodableException {
        String file = fileOf(reader, fingerprint);
        Schema writer;
        try (InputStream in = open(file)) {
            if (in == null) {
                throw new UndecodableException(
                        ("the schema fingerprint %016x is not that of any %s known to this release."
                                        + " If a later one wrote it, put %s from its 'rotorstream schemas' in %s")
                                .formatted(
                                        fingerprint,
                                        reader.getName(),
                                        file,
                                        directory.isEmpty() ? "a directory named by " + VARIABLE : directory));
            }
            writer = new Schema.Parser().parse(in);
        } catch (IOException | RuntimeException e) {
            throw new UndecodableException(file + " in " + directory + " cannot be read: " + e.getMessage());
        }
        if (SchemaNormalization.parsingFingerprint64(writer) != fingerprint) {
            throw new UndecodableException(file + " in " + directory + " is not the schema that its name says");
        }
        var conflicts = SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities();
        if (!conflicts.isEmpty()) {
            throw new UndecodableException("this release cannot read records of " + file + ": "
                    + conflicts.get(0).getType() + ", " + conflicts.get(0).getMessage());
        }
        return writer;
    }

    private @Nullable InputStream open(String file) throws IOException {
        InputStream released = WriterSchemas.class.getResourceAsStream("released/" + file);
        if (released != null || directory.isEmpty() || !Files.exists(Path.of(directory, file))) {
            return released;
        }
        return Files.newInputStream(Path.of(directory, file));
    }
}
