package io.rotorstream.operators;

import io.rotorstream.schemas.RecordCodec;
import io.rotorstream.schemas.UndecodableException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.avro.specific.SpecificRecordBase;

/** A topic record in state or in flight, encoded as on its topic, so that its schema's fingerprint is its version. */
record RecordFormat<T extends SpecificRecordBase>(RecordCodec<T> codec) implements Format<T> {
    @Override
    public void write(T record, DataOutput out) throws IOException {
        byte[] bytes = codec.encode(record);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    @Override
    public T read(DataInput in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        try {
            return codec.decode(bytes);
        } catch (UndecodableException e) {
            throw new IOException("a stored record cannot be read: " + e.getMessage(), e);
        }
    }
}
