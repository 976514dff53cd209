package io.rotorstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Releases of different schemas on one topic. Avro's own encoder and decoder stand for the other release. */
class WriterSchemasTest {
    private static final Path RELEASED = Path.of(System.getProperty("rotorstream.root"))
            .resolve("schemas/src/main/resources/io/rotorstream/schemas/released");

    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path directory;

    static List<Schema> schemas() {
        return WriterSchemas.current();
    }

    @Test
    void theJarKeepsTheSchemasThatThisReleaseWrites() throws IOException {
        for (Path file : WriterSchemas.writeInto(directory)) {
            assertThat(RELEASED.resolve(file.getFileName()))
                    .as("a changed schema is added with: ./rotorstream schemas --out " + RELEASED)
                    .exists();
        }
    }

    @ParameterizedTest
    @MethodSource("schemas")
    void everyReleasedSchemaReadsThePresentOneAndIsReadByIt(Schema present) throws Exception {
        try (var files = Files.newDirectoryStream(RELEASED, present.getName() + "-*.avsc")) {
            for (Path file : files) {
                Schema released = new Schema.Parser().parse(file.toFile());
                assertThat(new WriterSchemas("").find(present, SchemaNormalization.parsingFingerprint64(released)))
                        .isEqualTo(released);
                assertThat(SchemaCompatibility.checkReaderWriterCompatibility(released, present)
                                .getType())
                        .as(file.toString())
                        .isEqualTo(SchemaCompatibilityType.COMPATIBLE);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("schemas")
    void aLaterReleasesRecordsAreRefusedUntilItsSchemaIsThereAndThenRead(Schema present) throws Exception {
        Schema later = changed(present, fields -> {
            var added = new Schema.Field("added", Schema.createArray(Schema.create(Schema.Type.STRING)), "", List.of());
            return Stream.concat(Stream.of(added), fields);
        });
        RecordCodec<?> codec = codecOf(present);
        assertThatThrownBy(() -> codec.decode(encode(samplesOf(later).get(0))))
                .hasMessageContainingAll(
                        "rotorstream schemas", fileOf(later).getFileName().toString());

        Files.writeString(fileOf(later), later.toString());
        assertReadsAsAvroDoes(codec, present, later);
    }

    @ParameterizedTest
    @MethodSource("schemas")
    void recordsWithoutTheOptionalFieldsGetTheirDefaults(Schema present) throws Exception {
        Schema earlier = changed(present, fields -> fields.filter(field -> !field.hasDefaultValue()));
        Files.writeString(fileOf(earlier), earlier.toString());
        assertReadsAsAvroDoes(codecOf(present), present, earlier);
    }

    @Test
    void aStatusThatThisReleaseLacksIsNotTakenForTracking() throws Exception {
        Schema later = new Schema.Parser()
                .parse(Estimate.getClassSchema().toString().replace("\"tracking\",", "\"doubtful\",\"tracking\","));
        Files.writeString(fileOf(later), later.toString());
        GenericRecord record = samplesOf(later).get(0);
        record.put("status", new GenericData.EnumSymbol(later.getField("status").schema(), "doubtful"));
        assertThat(codecOf(Estimate.getClassSchema()).decode(encode(record)).get("status"))
                .isEqualTo(EstimateStatus.initializing);
    }

    @Test
    void aSchemaThatIsDamagedMisnamedOrUnfitIsRefusedByName() throws Exception {
        Schema unfit = changed(
                Frame.getClassSchema(),
                fields -> fields.filter(field -> !field.name().equals("v_pu")));
        byte[] record = encode(samplesOf(unfit).get(0));
        Map<String, String> complaints = Map.of(
                "{", "cannot be read", Frame.getClassSchema().toString(), "its name says", unfit.toString(), "v_pu");
        for (Map.Entry<String, String> each : complaints.entrySet()) {
            Files.writeString(fileOf(unfit), each.getKey());
            assertThatThrownBy(() -> codecOf(Frame.getClassSchema()).decode(record))
                    .isInstanceOf(UndecodableException.class)
                    .hasMessageContainingAll(fileOf(unfit).getFileName().toString(), each.getValue());
        }
    }

    private static void assertReadsAsAvroDoes(RecordCodec<?> codec, Schema reader, Schema writer) throws Exception {
        var avro = new BinaryMessageDecoder<GenericRecord>(GenericData.get(), reader);
        avro.addSchema(writer);
        for (GenericRecord sample : samplesOf(writer)) {
            byte[] bytes = encode(sample);
            assertThat(JSON.readTree(codec.decode(bytes).toString()))
                    .isEqualTo(JSON.readTree(avro.decode(bytes).toString()));
        }
    }

    private RecordCodec<?> codecOf(Schema schema) {
        Supplier<SpecificRecordBase> blank = switch (schema.getName()) {
            case "Frame" -> Frame::new;
            case "Estimate" -> Estimate::new;
            case "Alarm" -> Alarm::new;
            case "Rejection" -> Rejection::new;
            default -> FleetEntry::new;
        };
        return new RecordCodec<>(blank, new WriterSchemas(directory.toString()));
    }

    private Path fileOf(Schema schema) {
        return directory.resolve(
                "%s-%016x.avsc".formatted(schema.getName(), SchemaNormalization.parsingFingerprint64(schema)));
    }

    private static Schema changed(Schema schema, UnaryOperator<Stream<Schema.Field>> change) {
        List<Schema.Field> fields = change.apply(schema.getFields().stream())
                .map(field -> new Schema.Field(field, field.schema()))
                .toList();
        return Schema.createRecord(schema.getName(), null, schema.getNamespace(), false, fields);
    }

    private static List<GenericRecord> samplesOf(Schema schema) {
        List<GenericRecord> samples = new ArrayList<>();
        new RandomData(schema, 20, 1L).forEach(sample -> samples.add((GenericRecord) sample));
        return samples;
    }

    private static byte[] encode(GenericRecord record) throws IOException {
        var bytes = new ByteArrayOutputStream();
        new BinaryMessageEncoder<GenericRecord>(GenericData.get(), record.getSchema()).encode(record, bytes);
        return bytes.toByteArray();
    }
}
