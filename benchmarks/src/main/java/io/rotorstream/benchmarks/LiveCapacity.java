package io.rotorstream.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;

/** The most generators that the job follows in real time, with the broker and the load on the same cores. */
record LiveCapacity(Path directory) {
    private static final int STEP = 100;
    private static final int SECONDS = 60;
    private static final long WARM_UP_FRAMES = 3_600_000;
    /** Bounded is: never more than the first behind, and back under the second in the story's last quiet seconds. */
    private static final double MOST_LAG_S = 3;

    private static final double MOST_FINAL_LAG_S = 1;
    private static final int FINAL_SECONDS = 5;
    /** A backlog is worked off in larger batches, and with the load already made. */
    private static final double SHARE_OF_THROUGHPUT = 0.75;

    /** Returns the largest fleet that passed, which is a lower bound. Each trial takes some two minutes. */
    int search(double backlogFramesPerSecond, int trials) throws IOException, InterruptedException {
        int passed = 0;
        int failed = Integer.MAX_VALUE;
        int next = rounded(SHARE_OF_THROUGHPUT * backlogFramesPerSecond / Story.FRAMES_PER_SECOND);
        for (int trial = 0; (trial < trials || passed == 0) && passed < next && next < failed; trial++) {
            if (keepsUp(next)) {
                passed = next;
            } else {
                failed = next;
            }
            if (passed == 0) {
                next = rounded(0.8 * failed);
            } else {
                next = rounded(failed == Integer.MAX_VALUE ? 1.2 * passed + STEP : (passed + failed) / 2.0);
            }
        }
        return passed;
    }

    private static int rounded(double generators) {
        return Math.max(1, (int) (generators / STEP)) * STEP;
    }

    private boolean keepsUp(int generators) throws IOException, InterruptedException {
        try (var rig = new Rig(directory, generators)) {
            rig.startWarm(WARM_UP_FRAMES);
            // A backlog starves the JVM's compiler, and never takes the paths of real time.
            rig.load.sendOn(rig.load.scheduleFromNow(), Story.SECONDS);
            rig.awaitEstimates(rig.load.frames());
            Load.Schedule schedule = rig.load.scheduleFromNow();
            double most = 0;
            double atEnd = 0;
            for (int second = 0; second < SECONDS && most <= MOST_LAG_S; second++) {
                rig.load.sendOn(schedule, 1);
                double estimated = (double) rig.estimates() / generators / Story.FRAMES_PER_SECOND;
                double lag = schedule.nanosSince(estimated) / 1e9;
                most = Math.max(most, lag);
                atEnd = second < SECONDS - FINAL_SECONDS ? lag : Math.max(atEnd, lag);
            }
            System.err.printf(
                    Locale.ROOT,
                    "%d generators: at most %.2f s behind, and %.2f s at the end%n",
                    generators,
                    most,
                    atEnd);
            return most <= MOST_LAG_S && atEnd <= MOST_FINAL_LAG_S;
        }
    }
}
