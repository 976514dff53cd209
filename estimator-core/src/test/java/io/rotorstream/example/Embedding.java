package io.rotorstream.example;

import static java.util.Map.entry;

import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.core.machine.MachineKind;
import io.rotorstream.core.machine.Parameters;
import io.rotorstream.core.tracking.Reading;
import io.rotorstream.core.tracking.StateEstimate;
import io.rotorstream.core.tracking.Tracker;
import io.rotorstream.core.tracking.TrackerMemory;
import io.rotorstream.core.tracking.Trackers;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;

/** The estimator inside another program, which watches one generator and keeps its state across restarts. */
public final class Embedding {
    private static final Parameters PARAMETERS = new Parameters(Map.ofEntries(
            entry("H", 6.5),
            entry("D", 0.0),
            entry("Ra", 0.0),
            entry("Xd", 1.8),
            entry("Xq", 1.7),
            entry("Xdp", 0.3),
            entry("Xqp", 0.55),
            entry("Xdpp", 0.25),
            entry("Xqpp", 0.25),
            entry("Xl", 0.06),
            entry("Td0p", 8.0),
            entry("Tq0p", 0.4),
            entry("Td0pp", 0.03),
            entry("Tq0pp", 0.05),
            entry("S10", 0.0),
            entry("S12", 0.0)));

    /** 60 Hz, 60 frames a second, 900 MVA, 20 kV. */
    private static final Generator G1 = new Generator(
            "G1",
            "Riverside",
            "west",
            60,
            60,
            900,
            20,
            MachineKind.GENROU,
            PARAMETERS,
            SensorNoise.DEFAULT,
            FilterKind.AICKF_UCI);

    // One Trackers serves any number of generators, on one thread.
    private final Tracker tracker = new Trackers().of(G1);
    private final Reading reading = new Reading();
    private TrackerMemory memory = tracker.newMemory();

    /** Takes phasors in per unit and radians, in order of time. The next call writes over the estimate. */
    public StateEstimate onFrame(long timeMicros, double v, double vAngle, double i, double iAngle) {
        return tracker.track(memory, reading.at(timeMicros).voltage(v, vAngle).current(i, iAngle));
    }

    public void save(DataOutput out) throws IOException {
        memory.write(out);
    }

    public void restore(DataInput in) throws IOException {
        memory = TrackerMemory.read(in);
    }
}
