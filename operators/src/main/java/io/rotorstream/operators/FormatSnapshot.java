package io.rotorstream.operators;

import java.io.IOException;
import java.util.Objects;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Names a state's type in a savepoint. Each value carries its own version, so state never needs migrating.
 *
 * <p>Public only because Flink makes it by its name, which savepoints hold: it must never move.
 */
public final class FormatSnapshot<T> implements TypeSerializerSnapshot<T> {
    private @Nullable StreamType<T> type;

    public FormatSnapshot() {}

    FormatSnapshot(StreamType<T> type) {
        this.type = type;
    }

    @Override
    public int getCurrentVersion() {
        return 1;
    }

    @Override
    public void writeSnapshot(DataOutputView out) throws IOException {
        out.writeUTF(Objects.requireNonNull(type).toString());
    }

    @Override
    @SuppressWarnings("unchecked")
    public void readSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
        type = (StreamType<T>) StreamType.named(in.readUTF());
    }

    @Override
    public TypeSerializer<T> restoreSerializer() {
        return new FormatSerializer<>(Objects.requireNonNull(type));
    }

    @Override
    public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(TypeSerializerSnapshot<T> old) {
        return old instanceof FormatSnapshot<T> that && Objects.equals(type, that.type)
                ? TypeSerializerSchemaCompatibility.compatibleAsIs()
                : TypeSerializerSchemaCompatibility.incompatible();
    }
}
