package io.rotorstream.operators;

import java.io.IOException;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;

/**
 * The wall clock by which a task tells silence. It counts beats rather than reading the time, so a pause of the process
 * is one beat long. It also tells when the task is catching up: a backlog comes one partition at a time, and a generator
 * that waits its turn is not silent.
 */
final class Heartbeat {
    static final long PERIOD_US = 250_000;

    /** What a source needs to find its partitions and deliver from all of them. */
    static final long START_US = 10_000_000;

    /** A stream that runs this much faster than the wall clock is a backlog. */
    private static final double HURRY = 1.5;

    interface Listener {
        /** A beat is calm if nothing suggests that data are waiting to be read. */
        void beat(boolean calm) throws IOException;
    }

    private final ProcessingTimeService clock;
    private final Listener listener;
    private long beats;
    private long lastBeatMs;
    private long heardUs;
    private int speakers;

    Heartbeat(ProcessingTimeService clock, Listener listener) {
        this.clock = clock;
        this.listener = listener;
    }

    /** The listener is called on the task's own thread. */
    @SuppressWarnings("FutureReturnValueIgnored") // A failure fails the task.
    void schedule() {
        lastBeatMs = clock.getCurrentProcessingTime();
        clock.registerTimer(lastBeatMs + PERIOD_US / 1000, time -> beat());
    }

    /**
     * Notes that so much of a stream's own time has come.
     *
     * @param lastBeat what this returned for the same stream before, or -1
     */
    long heard(long spanUs, long lastBeat) {
        heardUs += spanUs;
        speakers += lastBeat == beats ? 0 : 1;
        return beats;
    }

    /** Whether a stream has been heard since the beat before, given what {@link #heard} last returned for it. */
    boolean isRecent(long lastBeat) {
        return lastBeat == beats;
    }

    private void beat() throws IOException {
        long elapsedUs = Math.max(PERIOD_US, 1000 * (clock.getCurrentProcessingTime() - lastBeatMs));
        boolean punctual = elapsedUs < 2 * PERIOD_US;
        listener.beat(beats * PERIOD_US >= START_US && punctual && heardUs <= HURRY * elapsedUs * speakers);
        beats++;
        heardUs = 0;
        speakers = 0;
        schedule();
    }
}
