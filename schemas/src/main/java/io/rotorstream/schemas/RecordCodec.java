package io.rotorstream.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.io.ResolvingDecoder;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Avro's single-object encoding of one kind of record: C3 01, the writer's schema fingerprint, then the body.
 *
 * <p>It calls the generated coders directly, so no class is looked up by name and no JVM property is needed. An
 * instance reuses its buffers, so each thread needs its own.
 */
public final class RecordCodec<T extends SpecificRecordBase> {
    private static final short MARKER = 0x01C3;
    private static final int HEADER_BYTES = Short.BYTES + Long.BYTES;

    private final Supplier<T> blank;
    private final WriterSchemas others;
    private final Schema schema;
    private final byte[] header;
    private final List<WriterSchema> writers = new ArrayList<>();
    private final ByteArrayOutputStream encoded = new ByteArrayOutputStream();
    private BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(encoded, null);
    private @Nullable BinaryDecoder decoder;

    private RecordCodec(Supplier<T> blank) {
        this(blank, WriterSchemas.USUAL);
    }

    RecordCodec(Supplier<T> blank, WriterSchemas others) {
        this.blank = blank;
        this.others = others;
        schema = blank.get().getSchema();
        writers.add(new WriterSchema(schema));
        header = littleEndian(new byte[HEADER_BYTES])
                .putShort(MARKER)
                .putLong(writers.get(0).fingerprint)
                .array();
    }

    public static RecordCodec<Frame> frames() {
        return new RecordCodec<>(Frame::new);
    }

    public static RecordCodec<Estimate> estimates() {
        return new RecordCodec<>(Estimate::new);
    }

    public static RecordCodec<Alarm> alarms() {
        return new RecordCodec<>(Alarm::new);
    }

    public static RecordCodec<Rejection> rejections() {
        return new RecordCodec<>(Rejection::new);
    }

    public static RecordCodec<FleetEntry> fleet() {
        return new RecordCodec<>(FleetEntry::new);
    }

    public byte[] encode(T record) {
        try {
            encoder = EncoderFactory.get().binaryEncoder(encoded, encoder);
            encoded.reset();
            encoder.writeFixed(header);
            record.customEncode(encoder);
            encoder.flush();
            return encoded.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns a new record. Whatever the bytes claim, time and memory stay in proportion to their length. */
    public T decode(byte @Nullable [] bytes) throws UndecodableException {
        if (bytes == null || bytes.length == 0) {
            throw new UndecodableException("the record is empty");
        }
        if (bytes.length < HEADER_BYTES || littleEndian(bytes).getShort() != MARKER) {
            throw new UndecodableException("not in Avro's single-object encoding, which starts with the bytes C3 01");
        }
        WriterSchema writer = writerOf(littleEndian(bytes).getLong(Short.BYTES));
        try {
            BinaryDecoder body = bodyOf(bytes);
            skip(writer.schema, body);
            if (!body.isEnd()) {
                throw new UndecodableException("bytes are left over after the " + schema.getName());
            }
            ResolvingDecoder resolver = writer.resolverTo(schema);
            resolver.configure(bodyOf(bytes));
            T record = blank.get();
            record.customDecode(resolver);
            resolver.drain();
            return record;
        } catch (IOException | RuntimeException e) {
            throw new UndecodableException("the " + schema.getName() + " is cut short or damaged");
        }
    }

    private WriterSchema writerOf(long fingerprint) throws UndecodableException {
        for (WriterSchema writer : writers) {
            if (writer.fingerprint == fingerprint) {
                return writer;
            }
        }
        var found = new WriterSchema(others.find(schema, fingerprint));
        writers.add(found);
        return found;
    }

    private BinaryDecoder bodyOf(byte[] bytes) {
        decoder = DecoderFactory.get().binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, decoder);
        return decoder;
    }

    /** Proves every length and count before the generated code allocates by them. Avro's own skip trusts blocks. */
    private static void skip(Schema type, BinaryDecoder in) throws IOException {
        switch (type.getType()) {
            case RECORD -> {
                for (Schema.Field field : type.getFields()) {
                    skip(field.schema(), in);
                }
            }
            case ARRAY -> {
                for (long left = in.readArrayStart(); left > 0; left = left > 1 ? left - 1 : in.arrayNext()) {
                    skip(type.getElementType(), in);
                }
            }
            case MAP -> {
                for (long left = in.readMapStart(); left > 0; left = left > 1 ? left - 1 : in.mapNext()) {
                    in.skipString();
                    skip(type.getValueType(), in);
                }
            }
            case UNION -> skip(type.getTypes().get(in.readIndex()), in);
            case STRING, BYTES -> in.skipBytes();
            case INT, LONG, ENUM -> in.readLong();
            case DOUBLE -> in.readDouble();
            case FLOAT -> in.readFloat();
            case BOOLEAN -> in.readBoolean();
            case FIXED -> in.skipFixed(type.getFixedSize());
            case NULL -> in.readNull();
        }
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static final class WriterSchema {
        private final Schema schema;
        private final long fingerprint;
        private @Nullable ResolvingDecoder resolver;

        WriterSchema(Schema schema) {
            this.schema = schema;
            fingerprint = SchemaNormalization.parsingFingerprint64(schema);
        }

        ResolvingDecoder resolverTo(Schema reader) throws IOException {
            if (resolver == null) {
                resolver = DecoderFactory.get().resolvingDecoder(Schema.applyAliases(schema, reader), reader, null);
            }
            return resolver;
        }
    }
}
