package io.rotorstream.benchmarks;

import java.io.IOException;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link FilterBenchmark} under JMH. */
final class FilterSpeed {
    private static final int ITERATIONS = 5;

    private FilterSpeed() {}

    static void measure(int forks, Figures figures) throws IOException {
        RunResult ours = run("aickfUci", forks);
        RunResult peer = run("hipparchus", forks);
        figures.put("filter_frames_per_s", ours.getPrimaryResult().getScore());
        figures.put("hipparchus_frames_per_s", peer.getPrimaryResult().getScore());
        figures.put(
                "filter_vs_hipparchus",
                ours.getPrimaryResult().getScore() / peer.getPrimaryResult().getScore());
        figures.put("filter_bytes_per_frame", bytesPerFrame(ours));
        figures.put("hipparchus_bytes_per_frame", bytesPerFrame(peer));
    }

    private static RunResult run(String method, int forks) throws IOException {
        try {
            return new Runner(new OptionsBuilder()
                            .include(FilterBenchmark.class.getSimpleName() + "." + method)
                            .forks(forks)
                            .warmupIterations(ITERATIONS)
                            .warmupTime(TimeValue.seconds(1))
                            .measurementIterations(ITERATIONS)
                            .measurementTime(TimeValue.seconds(1))
                            .addProfiler(GCProfiler.class)
                            .shouldFailOnError(true)
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .runSingle();
        } catch (RunnerException e) {
            throw new IOException("JMH failed: " + e.getMessage(), e);
        }
    }

    private static double bytesPerFrame(RunResult run) {
        Result<?> allocation = run.getSecondaryResults().get("gc.alloc.rate.norm");
        return Objects.requireNonNull(allocation).getScore();
    }
}
