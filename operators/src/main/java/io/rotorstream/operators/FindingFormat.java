package io.rotorstream.operators;

import io.rotorstream.core.alarm.RotorSample;
import io.rotorstream.schemas.Alarm;
import io.rotorstream.schemas.RecordCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

final class FindingFormat implements Format<Finding> {
    private final RecordFormat<Alarm> alarms = new RecordFormat<>(RecordCodec.alarms());

    @Override
    public void write(Finding finding, DataOutput out) throws IOException {
        out.writeUTF(finding.grid());
        out.writeBoolean(finding instanceof Finding.Sampled);
        if (finding instanceof Finding.Sampled sampled) {
            out.writeUTF(sampled.generator());
            out.writeBoolean(sampled.historical());
            sampled.sample().write(out);
        } else {
            alarms.write(((Finding.Announced) finding).alarm(), out);
        }
    }

    @Override
    public Finding read(DataInput in) throws IOException {
        String grid = in.readUTF();
        return in.readBoolean()
                ? new Finding.Sampled(grid, in.readUTF(), in.readBoolean(), RotorSample.read(in))
                : new Finding.Announced(grid, alarms.read(in));
    }
}
