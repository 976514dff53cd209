package io.rotorstream.operators;

import io.rotorstream.core.alarm.AlarmEvent;
import io.rotorstream.core.alarm.AlarmMonitor;
import io.rotorstream.core.alarm.RotorSample;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.tracking.Reading;
import io.rotorstream.core.tracking.StateEstimate;
import io.rotorstream.core.tracking.Tracker;
import io.rotorstream.core.tracking.Trackers;
import io.rotorstream.schemas.Estimate;
import io.rotorstream.schemas.Frame;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes one generator's frames through ordering, estimation and detection. What it must remember is in the lane. */
final class LaneRunner {
    private static final Logger LOG = LoggerFactory.getLogger(LaneRunner.class);

    interface Results {
        void emit(Estimate estimate);

        void emit(Finding finding);

        void reject(Frame frame, RejectionReason reason, String detail);

        void filterStarted();
    }

    private final Generator generator;
    private final Trackers trackers;
    private final Results results;
    private final boolean allHistorical;
    private final long delayUs;
    private final Heartbeat heartbeat;
    private final Silence silence;
    private final Reading reading = new Reading();
    private @Nullable Tracker tracker;
    private boolean failureLogged;

    LaneRunner(Generator generator, Trackers trackers, Estimation estimation, Heartbeat heartbeat, Results results) {
        this.generator = generator;
        this.trackers = trackers;
        this.results = results;
        this.heartbeat = heartbeat;
        silence = new Silence(AlarmMonitor.patienceUs(generator) + estimation.latenessUs());
        allHistorical = estimation.historical();
        delayUs = estimation.delay().toNanos() / 1000;
    }

    void offer(Lane lane, Frame frame) {
        lane.order.offer(frame, new Verdicts(lane));
    }

    void finish(Lane lane) {
        lane.order.finish(new Verdicts(lane));
    }

    /** Counts a calm beat, and says whether it is time to {@link #reportSilence}. */
    boolean hasFallenSilent() {
        return silence.becomesGap(heartbeat);
    }

    void reportSilence(Lane live, long nowUs) {
        announce(live.alarms.silent(generator, nowUs), false);
    }

    private void estimate(Lane lane, Frame frame) {
        boolean historical = allHistorical || frame.getHistorical();
        Estimate estimate;
        List<AlarmEvent> events;
        try {
            StateEstimate state = track(lane, frame);
            if (state.started()) {
                results.filterStarted();
            }
            estimate = Records.estimate(generator.id(), state, historical);
            events = lane.alarms.observe(generator, state, frame.getClockUnlocked());
        } catch (RuntimeException e) {
            fail(lane, frame, e);
            return;
        }
        // Outside the try: a sink's failure is not this generator's, and must restart the job.
        results.emit(estimate);
        announce(events, historical);
        RotorSample sample = lane.alarms.sample();
        if (sample != null) {
            results.emit(new Finding.Sampled(generator.grid(), generator.id(), frame.getHistorical(), sample));
        }
        if (!historical) {
            silence.broken(frame.getTimeUs(), heartbeat);
        }
    }

    private void announce(List<AlarmEvent> events, boolean historical) {
        for (int i = 0; i < events.size(); i++) {
            results.emit(
                    new Finding.Announced(generator.grid(), Records.alarm(generator.id(), events.get(i), historical)));
        }
    }

    private StateEstimate track(Lane lane, Frame frame) {
        if (tracker == null) {
            tracker = trackers.of(generator);
        }
        if (lane.memory == null) {
            lane.memory = tracker.newMemory();
        }
        return tracker.track(lane.memory, Records.fill(reading, frame));
    }

    private void fail(Lane lane, Frame frame, RuntimeException failure) {
        if (!failureLogged) {
            failureLogged = true;
            LOG.error(
                    "The estimator of {} failed. Such frames are rejected; please report this.",
                    generator.id(),
                    failure);
        }
        lane.memory = null;
        results.reject(frame, RejectionReason.ESTIMATOR_FAILURE, failure.toString());
    }

    private final class Verdicts implements FrameOrder.Context {
        private final Lane lane;

        Verdicts(Lane lane) {
            this.lane = lane;
        }

        @Override
        public long delayUs() {
            return delayUs;
        }

        @Override
        public long statedPeriodUs() {
            return generator.framesPerSecond() > 0 ? Math.round(1e6 / generator.framesPerSecond()) : 0;
        }

        @Override
        public void release(Frame frame, boolean afresh) {
            if (afresh) {
                lane.memory = null;
            }
            estimate(lane, frame);
        }

        @Override
        public void reject(Frame frame, RejectionReason reason, String detail) {
            results.reject(frame, reason, detail);
        }
    }
}
