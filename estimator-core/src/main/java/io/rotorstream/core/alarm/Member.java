package io.rotorstream.core.alarm;

import io.rotorstream.core.fleet.Generator;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** One machine as its grid's monitor knows it. */
final class Member {
    private static final long NEVER = Long.MIN_VALUE / 2;

    /** In ticks. After a longer break, no condition is taken to have held throughout. */
    private static final int LONGEST_BREAK = 10;

    final String id;
    final Annunciator outOfStep;
    final Annunciator forced;
    final Annunciator poorlyDamped;
    final Deque<RotorSample> waiting = new ArrayDeque<>();

    /** Whether the fleet has it in this grid throughout the next tick, so that its sample can come. */
    boolean due;

    /** Whether a tick is judged only once this machine's sample has come. */
    boolean awaited;

    /** Whether a sample has come since the monitor last asked who is silent. */
    boolean heard;

    long judgedTick = NEVER;

    /** The radians that the rotor has lately gained on the grid's centre. */
    double gain;

    /** What its load angle was before that. NaN until known. */
    double usualLoadAngle = Double.NaN;

    /** The frequency of the poorly damped mode that stands on it. */
    double modeHertz;

    private LongFunction<@Nullable Generator> definitionAt = timeUs -> null;
    private @Nullable Generator generator;

    Member(String id, Consumer<AlarmEvent> events) {
        this.id = id;
        outOfStep = new Annunciator(AlarmKind.OUT_OF_STEP, events);
        forced = new Annunciator(AlarmKind.FORCED_OSCILLATION, events);
        poorlyDamped = new Annunciator(AlarmKind.POOR_DAMPING, events);
    }

    void define(Generator latest, LongFunction<@Nullable Generator> revisions) {
        generator = latest;
        definitionAt = revisions;
    }

    /** As defined when its sample was taken. */
    Generator generator() {
        return Objects.requireNonNull(generator);
    }

    /** A tick's sample is completed by the first frame of the next, so it takes both. */
    void muster(long tick) {
        boolean inGrid = definitionIn(tick) != null;
        boolean wasDue = due;
        due = inGrid && definitionIn(tick + 1) != null;
        awaited = due && (awaited || !wasDue);
        if (!inGrid && waiting.isEmpty()) {
            leave(Math.max(judgedTick, tick - 1));
        }
    }

    void leave(long tick) {
        forget(tick * RotorSample.SPAN_US, "The generator has left this grid, or was retired from the fleet.");
    }

    private @Nullable Generator definitionIn(long tick) {
        return definitionAt.apply(tick * RotorSample.SPAN_US - 1);
    }

    /** The sample being judged. */
    RotorSample sample() {
        return waiting.element();
    }

    /** Readies the machine for its next sample to be judged. */
    void begin() {
        RotorSample sample = sample();
        long timeUs = sample.timeUs();
        generator = Objects.requireNonNullElse(definitionIn(sample.tick), generator());
        outOfStep.set(AlarmKind.OUT_OF_STEP.settingOf(generator()), timeUs);
        forced.set(AlarmKind.FORCED_OSCILLATION.settingOf(generator()), timeUs);
        poorlyDamped.set(AlarmKind.POOR_DAMPING.settingOf(generator()), timeUs);
        if (sample.tick <= judgedTick) {
            forget(judgedTick * RotorSample.SPAN_US, Annunciator.TIME_WENT_BACK);
        } else if (sample.offline) {
            forget(timeUs, Annunciator.OFFLINE);
        } else if (sample.tick - judgedTick > LONGEST_BREAK) {
            alarms().forEach(Annunciator::hold);
            gain = 0;
        }
        judgedTick = sample.tick;
    }

    private void forget(long timeUs, String why) {
        alarms().forEach(alarm -> alarm.clearAll(timeUs, why));
        gain = 0;
        usualLoadAngle = Double.NaN;
    }

    private List<Annunciator> alarms() {
        return List.of(outOfStep, forced, poorlyDamped);
    }

    void write(DataOutput out) throws IOException {
        out.writeLong(judgedTick);
        out.writeDouble(gain);
        out.writeDouble(usualLoadAngle);
        out.writeDouble(modeHertz);
        for (Annunciator alarm : alarms()) {
            alarm.write(out);
        }
        out.writeInt(waiting.size());
        for (RotorSample sample : waiting) {
            sample.write(out);
        }
    }

    void read(DataInput in) throws IOException {
        judgedTick = in.readLong();
        gain = in.readDouble();
        usualLoadAngle = in.readDouble();
        modeHertz = in.readDouble();
        for (Annunciator alarm : alarms()) {
            alarm.read(in);
        }
        for (int left = in.readInt(); left > 0; left--) {
            waiting.add(RotorSample.read(in));
        }
    }
}
