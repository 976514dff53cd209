package io.rotorstream.operators;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** Flink's view of a {@link Format}. It never fills a reused object, so operators may keep what they are given. */
final class FormatSerializer<T> extends TypeSerializer<T> {
    private static final long serialVersionUID = 1;

    private final StreamType<T> type;
    private transient @Nullable Format<T> format;

    FormatSerializer(StreamType<T> type) {
        this.type = type;
    }

    private Format<T> format() {
        if (format == null) {
            format = type.newFormat();
        }
        return format;
    }

    @Override
    public void serialize(T value, DataOutputView out) throws IOException {
        format().write(value, out);
    }

    @Override
    public T deserialize(DataInputView in) throws IOException {
        return format().read(in);
    }

    @Override
    public T deserialize(T reuse, DataInputView in) throws IOException {
        return deserialize(in);
    }

    /** Through bytes: with object reuse on, this runs at most once for each generator and checkpoint. */
    @Override
    public T copy(T value) {
        try {
            DataOutputSerializer bytes = new DataOutputSerializer(2048);
            serialize(value, bytes);
            return deserialize(new DataInputDeserializer(bytes.wrapAsByteBuffer()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public T copy(T value, T reuse) {
        return copy(value);
    }

    @Override
    public void copy(DataInputView in, DataOutputView out) throws IOException {
        serialize(deserialize(in), out);
    }

    /** Flink accepts null here, and asks only for an object to reuse. */
    @Override
    public @Nullable T createInstance() {
        return null;
    }

    @Override
    public TypeSerializer<T> duplicate() {
        return new FormatSerializer<>(type);
    }

    @Override
    public boolean isImmutableType() {
        return false;
    }

    @Override
    public int getLength() {
        return -1;
    }

    @Override
    public TypeSerializerSnapshot<T> snapshotConfiguration() {
        return new FormatSnapshot<>(type);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FormatSerializer<?> that && type.equals(that.type);
    }

    @Override
    public int hashCode() {
        return type.hashCode();
    }
}
