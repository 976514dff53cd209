package io.rotorstream.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** How long {@code replay} takes from command to report. */
record ReplaySpeed(Path directory) {
    private static final int REPEATS = 3;
    private static final int GENERATORS = 20;
    private static final int SHORT_SECONDS = 400;
    private static final String HEAP = "-Xmx256m";

    void measureSmall(Figures figures) throws IOException, InterruptedException {
        var seconds = new double[REPEATS];
        for (int n = 0; n < REPEATS; n++) {
            seconds[n] = time(replayOf(Product.ROOT.resolve("examples")));
        }
        Arrays.sort(seconds);
        figures.put("small_replay_s", seconds[REPEATS / 2]);
    }

    void measureGrowth(Figures figures) throws IOException, InterruptedException {
        double once = timeInSmallHeap(SHORT_SECONDS);
        double tenfold = timeInSmallHeap(10 * SHORT_SECONDS);
        figures.put("short_replay_s", once);
        figures.put("tenfold_replay_s", tenfold);
        figures.put("tenfold_vs_short_replay", tenfold / once);
    }

    private double timeInSmallHeap(int seconds) throws IOException, InterruptedException {
        Path files = directory.resolve("simulated");
        time(Product.command(
                "simulate", "--ambient-load=0.003", "--generators", GENERATORS, "--duration", seconds, "--out", files));
        ProcessBuilder replay = replayOf(files);
        replay.environment().put("JAVA_OPTS", HEAP);
        return time(replay);
    }

    private ProcessBuilder replayOf(Path files) {
        return Product.command(
                "replay",
                files.resolve("recording.csv"),
                "--fleet",
                files.resolve("fleet.yaml"),
                "--out",
                directory.resolve("replayed"));
    }

    private double time(ProcessBuilder command) throws IOException, InterruptedException {
        return Product.time(command, directory.resolve("replay.log"));
    }
}
