package io.rotorstream.drills;

import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.RecordCodec;
import org.jspecify.annotations.Nullable;

/** A record for the frames topic, and how many seconds into the load it is due. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Message(double due, String key, byte @Nullable [] value) {
    static Message of(double due, Frame frame, RecordCodec<Frame> codec) {
        frame.setHistorical(false);
        return new Message(due, frame.getGenerator(), codec.encode(frame));
    }

    int partition() {
        return partitionOf(key);
    }

    static int partitionOf(String key) {
        return Math.floorMod(key.hashCode(), Broker.PARTITIONS);
    }

    Message dueAt(double seconds) {
        return new Message(seconds, key, value);
    }
}
