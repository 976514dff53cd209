package io.rotorstream.formats.recording;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** Public sample files, with the values that an independent reader found in them. */
public final class SharedSamples {
    private SharedSamples() {}

    public static Path folder(String format) {
        Path folder = Path.of(System.getProperty("rotorstream.root"), "..", "shared", "formats", format);
        assumeTrue(Files.isDirectory(folder), "the sample files in ../shared are absent");
        return folder;
    }

    /** A test for each file that the format's expected.json lists. */
    public static Stream<DynamicTest> each(String format, BiConsumer<Path, JsonNode> check) throws IOException {
        Path folder = folder(format);
        JsonNode expected =
                new ObjectMapper().readTree(folder.resolve("expected.json").toFile());
        return expected.get("files").properties().stream()
                .map(file -> DynamicTest.dynamicTest(
                        file.getKey(), () -> check.accept(folder.resolve(file.getKey()), file.getValue())));
    }

    public static long micros(String instant) {
        return ChronoUnit.MICROS.between(Instant.EPOCH, Instant.parse(instant));
    }
}
