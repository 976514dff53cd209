package io.rotorstream.operators;

import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.RecordCodec;
import io.rotorstream.schemas.Rejection;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

final class ArrivalFormat implements Format<Arrival> {
    private final RecordFormat<Frame> frames = new RecordFormat<>(RecordCodec.frames());
    private final RecordFormat<Rejection> rejections = new RecordFormat<>(RecordCodec.rejections());

    @Override
    public void write(Arrival arrival, DataOutput out) throws IOException {
        out.writeBoolean(arrival instanceof Arrival.Measured);
        if (arrival instanceof Arrival.Measured measured) {
            frames.write(measured.frame(), out);
        } else {
            rejections.write(((Arrival.Refused) arrival).rejection(), out);
        }
    }

    @Override
    public Arrival read(DataInput in) throws IOException {
        return in.readBoolean() ? new Arrival.Measured(frames.read(in)) : new Arrival.Refused(rejections.read(in));
    }
}
