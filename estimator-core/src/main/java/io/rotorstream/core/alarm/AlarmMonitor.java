package io.rotorstream.core.alarm;

import io.rotorstream.core.tracking.StateEstimate;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** All detectors of one generator, with their memory. The same observations always give the same events. */
public final class AlarmMonitor {
    private static final int VERSION = 1;
    private static final long NEVER = Long.MIN_VALUE;

    private record Watch(AlarmKind kind, Detector detector, Annunciator annunciator) {}

    private final List<Watch> watches = new ArrayList<>();
    private final List<AlarmEvent> events = new ArrayList<>();
    private long lastUs = NEVER;

    public AlarmMonitor() {
        forget();
    }

    /**
     * Returns what this estimate raised and cleared. A time that does not rise begins a new stream.
     *
     * @param clockUnlocked the device says that it has lost its time reference
     */
    public List<AlarmEvent> observe(StateEstimate estimate, boolean clockUnlocked) {
        return observe(Observation.of(estimate, advanceTo(estimate.timeMicros()), clockUnlocked));
    }

    /** Returns the step from the time before. */
    long advanceTo(long timeUs) {
        if (timeUs <= lastUs) {
            for (Watch watch : watches) {
                watch.annunciator().clearAll(lastUs, "The generator's time went back, so it is watched afresh.");
            }
            forget();
        }
        long stepUs = lastUs == NEVER ? 0 : timeUs - lastUs;
        lastUs = timeUs;
        return stepUs;
    }

    List<AlarmEvent> observe(Observation now) {
        for (Watch watch : watches) {
            watch.detector().observe(now, watch.annunciator());
        }
        if (events.isEmpty()) {
            return List.of();
        }
        List<AlarmEvent> taken = List.copyOf(events);
        events.clear();
        return taken;
    }

    private void forget() {
        lastUs = NEVER;
        watches.clear();
        for (AlarmKind kind : AlarmKind.values()) {
            watches.add(new Watch(kind, kind.newDetector(), new Annunciator(kind, events)));
        }
    }

    public void write(DataOutput out) throws IOException {
        out.writeByte(VERSION);
        out.writeLong(lastUs);
        out.writeByte(watches.size());
        for (Watch watch : watches) {
            out.writeUTF(watch.kind().label());
            watch.annunciator().write(out);
            watch.detector().write(out);
        }
    }

    /** Kinds that the writer did not yet have start with no memory. */
    public static AlarmMonitor read(DataInput in) throws IOException {
        int version = in.readUnsignedByte();
        if (version < 1 || version > VERSION) {
            throw new IOException("the alarms' memory has version " + version + ", which this release cannot read");
        }
        AlarmMonitor monitor = new AlarmMonitor();
        monitor.lastUs = in.readLong();
        for (int left = in.readUnsignedByte(); left > 0; left--) {
            Watch watch = monitor.watchOf(in.readUTF());
            watch.annunciator().read(in);
            watch.detector().read(in, version);
        }
        return monitor;
    }

    private Watch watchOf(String label) throws IOException {
        for (Watch watch : watches) {
            if (watch.kind().label().equals(label)) {
                return watch;
            }
        }
        throw new IOException("the alarms' memory holds " + label + ", which this release does not know");
    }
}
