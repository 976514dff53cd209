package io.rotorstream.operators;

/** For how long one generator's live frames have been absent, by the wall clock. A restart counts afresh. */
final class Silence {
    /** A frame stands for no more of its stream's time than this, so that the first after a gap is not a backlog. */
    private static final long LONGEST_FRAME_US = 100_000;

    private final long patienceUs;
    private long lastFrameUs;
    private long lastBeat = -1;
    private long silentUs;

    Silence(long patienceUs) {
        this.patienceUs = patienceUs;
    }

    /** A frame of this time has been estimated. */
    void broken(long timeUs, Heartbeat heartbeat) {
        lastBeat = heartbeat.heard(Math.max(0, Math.min(LONGEST_FRAME_US, timeUs - lastFrameUs)), lastBeat);
        lastFrameUs = timeUs;
        silentUs = 0;
    }

    /** Counts a calm beat. True once in each silence, as patience runs out. */
    boolean becomesGap(Heartbeat heartbeat) {
        if (heartbeat.isRecent(lastBeat) || silentUs >= patienceUs) {
            return false;
        }
        silentUs += Heartbeat.PERIOD_US;
        return silentUs >= patienceUs;
    }
}
