package io.rotorstream.core.tracking;

import io.rotorstream.core.filter.Belief;
import io.rotorstream.core.filter.StepReport;
import io.rotorstream.core.filter.StepReport.Fit;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.model.Layout;
import io.rotorstream.core.model.StartableModel;
import java.util.Arrays;

/** The life of a filter whose model can guess its own start: it starts, runs, waits, loses its way and starts again. */
abstract class ModelTracker implements Tracker {
    private static final double LEAST_SETTLING = 0.2;
    private static final double LONGEST_SETTLING = 2;
    /** While no filter runs, the state is this many times less sure than at a start. */
    private static final double UNSEEN = 3;

    /** The frame's measurements, with NaN for what is missing or impossible, and those sensors as bits. */
    final double[] values;

    int missing;
    int bad;
    final StateEstimate estimate;

    private final long settings;
    private final StartableModel model;
    private final Layout layout;
    private final Workspace work;
    private final int needed;
    private final int inputs;
    private final double longestGap;

    /**
     * @param needed the sensors, as bits, without which the model can be neither started nor checked
     * @param longestGap the seconds of silence after which a fresh start is the better guess
     */
    ModelTracker(Generator generator, StartableModel model, Workspace work, int needed, double longestGap) {
        this.model = model;
        this.work = work;
        this.needed = needed;
        this.longestGap = longestGap;
        settings = Fingerprint.of(generator);
        layout = model.layout();
        estimate = work.estimate;
        values = new double[layout.measurements()];
        int bits = 0;
        for (int s = 0; layout.first(s) < layout.inputs(); s++) {
            bits |= 1 << s;
        }
        inputs = bits;
    }

    /** Sets {@link #values}, {@link #missing} and {@link #bad}. {@code seconds} have passed since the last step. */
    abstract void take(TrackerMemory memory, Reading reading, double seconds);

    /** Whether the frame is that of a unit which is not running. */
    abstract boolean idle(TrackerMemory memory);

    /** Writes a belief to the estimate. */
    abstract void describe(TrackerMemory memory, Belief belief);

    /** Whether the first idle frame already shows that the unit stopped, and that no sensor failed. */
    boolean stopped(TrackerMemory memory) {
        return true;
    }

    /** The sensors to blame where no running unit could have these measurements. */
    int implausible() {
        return 0;
    }

    /** Called once the frame is the one that the next step starts from. */
    void stepped(TrackerMemory memory, double seconds) {}

    /** Whether to give up a filter that has been without a needed sensor since its last sound frame. */
    boolean lost(TrackerMemory memory) {
        return false;
    }

    boolean sane(Belief belief) {
        return true;
    }

    boolean sure(Belief belief) {
        return true;
    }

    /** Sensors, as the estimate's corrections. */
    int corrections(int sensors) {
        return sensors;
    }

    /** {@code held} begins with the measurements to assume until the first are read. */
    final TrackerMemory newMemory(double[] noise, double[] held) {
        TrackerMemory memory = new TrackerMemory(settings, new Belief(layout, noise), 0);
        memory.held = held;
        return memory;
    }

    @Override
    public final StateEstimate track(TrackerMemory memory, Reading reading) {
        if (memory.settings != settings || reading.timeMicros() <= memory.lastFrame) {
            memory.setTo(newMemory());
        }

        memory.lastFrame = reading.timeMicros();
        estimate.begin(reading);
        double seconds = memory.secondsSince(memory.lastStep);
        memory.running &= seconds <= longestGap;
        missing = 0;
        bad = 0;
        take(memory, reading, seconds);
        watchBreaker(memory);
        if (!(memory.running && run(memory, seconds))) {
            standBy(memory, seconds);
        }

        estimate.corrections = memory.offline ? 0 : corrections(bad);
        if ((missing & needed) != 0) {
            estimate.status = Status.COASTING;
        } else if (memory.offline) {
            estimate.status = Status.OFFLINE;
        } else {
            estimate.status = memory.running && memory.settled ? Status.TRACKING : Status.INITIALIZING;
        }
        return estimate;
    }

    /** Marks sensors as bad. */
    final void condemn(int sensors) {
        bad |= sensors & ~missing;
        blank(sensors);
    }

    final void blank(int sensors) {
        for (int s = 0; s < layout.sensors(); s++) {
            if ((sensors >> s & 1) != 0) {
                Arrays.fill(values, layout.first(s), layout.end(s), Double.NaN);
            }
        }
    }

    private void watchBreaker(TrackerMemory memory) {
        boolean idle = idle(memory);
        if (!idle && ((missing | bad) & needed) != 0) {
            return;
        }
        if (idle == memory.offline) {
            memory.breakerMovedAt = TrackerMemory.NEVER;
            return;
        }
        boolean first = memory.breakerMovedAt == TrackerMemory.NEVER;
        if (first) {
            memory.breakerMovedAt = memory.lastFrame;
        }
        if ((idle && first && (!memory.running || stopped(memory)))
                || memory.secondsSince(memory.breakerMovedAt)
                        >= (idle ? Breaker.OPEN_SECONDS : Breaker.CLOSED_SECONDS)) {
            memory.offline = idle;
            memory.running = false;
            memory.breakerMovedAt = TrackerMemory.NEVER;
        }
    }

    /** False where the filter has to be given up. */
    private boolean run(TrackerMemory memory, double seconds) {
        Belief belief = memory.belief;
        work.forecast.setTo(belief);
        if (blind(missing | bad)) {
            memory.running = forecast(memory, seconds);
            return memory.running;
        }
        StepReport report = work.filter.step(model, belief, values, seconds);
        int leftOut = missing | bad | report.repaired();
        boolean sound = (leftOut & needed) == 0;
        // Early on, the frame that the filter started from is as likely to be the bad one, if this one is plausible.
        boolean badStart = (report.repaired() & needed) != 0
                && memory.secondsSince(memory.startedAt) < LEAST_SETTLING
                && implausible() == 0;
        boolean lost = !sound && lost(memory);
        if (report.fit() == Fit.DIVERGED || badStart || lost) {
            memory.running = false;
            return false;
        }
        if (blind(leftOut)) {
            condemn(report.repaired());
            belief.setTo(work.forecast);
            memory.running = forecast(memory, seconds);
            return memory.running;
        }
        memory.running = healthy(belief);
        if (!memory.running) {
            return false;
        }
        bad |= report.repaired();
        estimate.surprise = report.surprise();
        estimate.modelOff = report.fit() == Fit.MODEL_OFF;
        if (estimate.modelOff) {
            memory.lastMisfit = memory.lastFrame;
        }
        if (sound) {
            memory.lastSoundFrame = memory.lastFrame;
            memory.settled |=
                    memory.secondsSince(memory.startedAt) >= (sure(belief) ? LEAST_SETTLING : LONGEST_SETTLING);
            hold(memory);
        }
        memory.lastStep = memory.lastFrame;
        stepped(memory, seconds);
        describe(memory, belief);
        return true;
    }

    /** Whether an input is unknown and no output is left to show it. */
    private boolean blind(int leftOut) {
        return (leftOut & needed & inputs) != 0 && (~leftOut & needed & ~inputs) == 0;
    }

    /** Predicts on the belief's copy. The filter waits, since it does better to cross a gap with both its ends known. */
    private boolean forecast(TrackerMemory memory, double seconds) {
        Arrays.fill(work.measurements, Double.NaN);
        Fit fit = work.filter
                .step(model, work.forecast, work.measurements, seconds)
                .fit();
        if (fit == Fit.DIVERGED || !healthy(work.forecast)) {
            return false;
        }
        describe(memory, work.forecast);
        return true;
    }

    private boolean healthy(Belief belief) {
        double sum = 0;
        for (int i = 0; i < layout.pointSize(); i++) {
            sum += belief.mean(i) + belief.covariance(i, i);
        }
        for (int m = 0; m < values.length; m++) {
            sum += belief.fitted(m);
        }
        return Double.isFinite(sum) && sane(belief);
    }

    /** Keeps the frame's measurements, but for the needed ones that it lacks. */
    private void hold(TrackerMemory memory) {
        for (int s = 0; s < layout.sensors(); s++) {
            if ((((missing | bad) & needed) >> s & 1) == 0) {
                System.arraycopy(
                        values,
                        layout.first(s),
                        memory.held,
                        layout.first(s),
                        layout.sensor(s).size());
            }
        }
    }

    private void standBy(TrackerMemory memory, double seconds) {
        if (!memory.offline && ((missing | bad) & needed) == 0) {
            condemn(implausible());
        }
        hold(memory);
        memory.lastStep = memory.lastFrame;
        stepped(memory, seconds);
        if (!memory.offline && ((missing | bad) & needed) == 0 && start(memory)) {
            return;
        }
        assume(memory, work.forecast, UNSEEN);
        describe(memory, work.forecast);
    }

    private void assume(TrackerMemory memory, Belief belief, double widening) {
        model.guess(memory.held, work.point, work.direction);
        belief.reset(layout);
        for (int i = 0; i < layout.pointSize(); i++) {
            belief.set(i, work.point[i], widening * work.direction[i]);
        }
    }

    private boolean start(TrackerMemory memory) {
        assume(memory, memory.belief, 1);
        System.arraycopy(memory.held, 0, work.measurements, 0, layout.inputs());
        System.arraycopy(values, layout.inputs(), work.measurements, layout.inputs(), layout.outputs());
        if (work.filter.step(model, memory.belief, work.measurements, 0).fit() == Fit.DIVERGED
                || !healthy(memory.belief)) {
            return false;
        }
        memory.running = true;
        memory.settled = false;
        memory.startedAt = memory.lastFrame;
        memory.lastSoundFrame = memory.lastFrame;
        describe(memory, memory.belief);
        estimate.started = true;
        return true;
    }

    /** A measurement as the belief has it, or as last read where no filter has yet been over the belief. */
    static double fitted(TrackerMemory memory, Belief belief, int measurement) {
        double value = Double.isNaN(belief.fitted(measurement)) ? memory.held[measurement] : belief.fitted(measurement);
        return Double.isNaN(value) ? 0 : value;
    }
}
