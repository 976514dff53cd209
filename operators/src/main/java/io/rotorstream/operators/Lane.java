package io.rotorstream.operators;

import io.rotorstream.core.alarm.AlarmMonitor;
import io.rotorstream.core.tracking.TrackerMemory;
import org.jspecify.annotations.Nullable;

/** All that survives a restart of one generator's live frames, or of its historical ones. */
final class Lane {
    final FrameOrder order;
    final StandingAlarms standing = new StandingAlarms();
    AlarmMonitor alarms;

    /** The number of the revision that made the last estimate. */
    int revision;

    /** Null where the next frame starts the filter afresh. */
    @Nullable
    TrackerMemory memory;

    Lane() {
        this(new FrameOrder(), new AlarmMonitor());
    }

    Lane(FrameOrder order, AlarmMonitor alarms) {
        this.order = order;
        this.alarms = alarms;
    }
}
