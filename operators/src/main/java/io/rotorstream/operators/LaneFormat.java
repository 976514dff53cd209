package io.rotorstream.operators;

import io.rotorstream.core.alarm.AlarmMonitor;
import io.rotorstream.core.tracking.TrackerMemory;
import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.RecordCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.core.memory.DataOutputSerializer;

/** The version covers the lane and its ordering. The filter's and the alarms' memories have their own. */
final class LaneFormat implements Format<Lane> {
    private static final int VERSION = 1;

    private final RecordFormat<Frame> frames = new RecordFormat<>(RecordCodec.frames());

    private final DataOutputSerializer buffer = new DataOutputSerializer(8192);

    /** In one piece, since a checkpoint's stream is dear for each of a lane's hundreds of small values. */
    @Override
    public void write(Lane lane, DataOutput out) throws IOException {
        buffer.clear();
        writeParts(lane, buffer);
        out.write(buffer.getSharedBuffer(), 0, buffer.length());
    }

    private void writeParts(Lane lane, DataOutput out) throws IOException {
        out.writeByte(VERSION);
        lane.order.write(out, frames);
        lane.alarms.write(out);
        lane.standing.write(out);
        out.writeInt(lane.revision);
        out.writeBoolean(lane.memory != null);
        if (lane.memory != null) {
            lane.memory.write(out);
        }
    }

    @Override
    public Lane read(DataInput in) throws IOException {
        int version = in.readUnsignedByte();
        if (version != VERSION) {
            throw new IOException("a generator's state has version " + version + ", which this release cannot read");
        }
        Lane lane = new Lane(FrameOrder.read(in, frames), AlarmMonitor.read(in));
        lane.standing.read(in);
        lane.revision = in.readInt();
        if (in.readBoolean()) {
            lane.memory = TrackerMemory.read(in);
        }
        return lane;
    }
}
