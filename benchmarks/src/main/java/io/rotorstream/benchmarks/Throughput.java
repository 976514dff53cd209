package io.rotorstream.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/**
 * How fast a warm job works off a backlog, from Kafka to Kafka.
 *
 * @param cpuMicros for a frame, of the job's process alone
 */
record Throughput(double framesPerSecond, double cpuMicros, double frameBytes, double estimateBytes, long stateBytes) {
    private static final long WARM_UP_FRAMES = 3_600_000;
    private static final long TIMED_FRAMES = 3_600_000;

    /** Warm-up and timing are whole tellings of the story, so that every fleet meets the same mix of work. */
    static Throughput of(Rig.Job job, int generators, Path directory) throws IOException, InterruptedException {
        try (var rig = new Rig(directory, generators)) {
            long warm = sendAtLeast(WARM_UP_FRAMES, rig.load);
            long end = sendAtLeast(warm + TIMED_FRAMES, rig.load);
            rig.load.sendAtOnce(Math.max(1, 200_000 / Story.FRAMES_PER_SECOND / generators));
            rig.start(job);

            long first = rig.awaitEstimates(warm);
            long startNanos = System.nanoTime();
            Duration startCpu = rig.jobCpuTime();
            long frames = rig.awaitEstimates(end) - first;
            double seconds = (System.nanoTime() - startNanos) / 1e9;
            double cpuMicros = rig.jobCpuTime().minus(startCpu).toNanos() / 1e3;

            long all = rig.awaitEstimates(rig.load.frames());
            return new Throughput(
                    frames / seconds,
                    cpuMicros / frames,
                    (double) rig.bytesIn(Rig.TOPICS.frames()) / all,
                    (double) rig.bytesIn(Rig.TOPICS.estimates()) / all,
                    job == Rig.Job.ROTORSTREAM ? rig.stopAndWeighState() : 0);
        }
    }

    private static long sendAtLeast(long frames, Load load) throws IOException {
        while (load.frames() < frames) {
            load.sendAtOnce(Story.SECONDS);
        }
        return load.frames();
    }
}
