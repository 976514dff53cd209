package io.rotorstream.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.Callable;
import org.apache.flink.util.FileUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code benchmarks/run}. */
@Command(
        name = "benchmarks/run",
        description = "Measures speed and size, and ends with a line of JSON. Run nothing else meanwhile.")
final class Benchmarks implements Callable<Integer> {
    private static final int GENERATORS = 1000;

    enum Part {
        FILTER,
        PIPELINE,
        LATENCY,
        SCALING,
        REPLAY
    }

    @Parameters(paramLabel = "PART", description = "Any of: filter, pipeline, latency, scaling, replay. Default: all.")
    Set<Part> parts = EnumSet.allOf(Part.class);

    @Option(names = "--quick", description = "Fewer repeats, and neither scaling nor the long replays.")
    boolean quick;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private final Figures figures = new Figures();

    public static void main(String[] args) {
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly)));
        System.exit(new CommandLine(new Benchmarks())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path directory = Files.createTempDirectory("rotorstream-benchmarks");
        try {
            for (Part part : parts) {
                measure(part, directory);
            }
        } catch (IOException e) {
            System.err.println("error: " + e.getMessage());
            return ExitCode.SOFTWARE;
        }
        FileUtils.deleteDirectory(directory.toFile());
        System.out.println(figures.json());
        return ExitCode.OK;
    }

    private void measure(Part part, Path directory) throws IOException, InterruptedException {
        switch (part) {
            case FILTER -> FilterSpeed.measure(quick ? 1 : 3, figures);
            case PIPELINE -> measurePipeline(directory);
            case LATENCY -> Latency.measure((quick ? 1 : 3) * Story.SECONDS, directory, figures);
            case SCALING -> {
                for (int generators = 100; generators <= 10_000 && !quick; generators *= 10) {
                    Throughput run = Throughput.of(Rig.Job.ROTORSTREAM, generators, directory);
                    figures.put("frames_per_s_at_" + generators, run.framesPerSecond());
                    figures.put("cpu_us_per_frame_at_" + generators, run.cpuMicros());
                }
            }
            case REPLAY -> {
                var replays = new ReplaySpeed(directory);
                replays.measureSmall(figures);
                if (!quick) {
                    replays.measureGrowth(figures);
                }
            }
        }
    }

    private void measurePipeline(Path directory) throws IOException, InterruptedException {
        Throughput ours = Throughput.of(Rig.Job.ROTORSTREAM, GENERATORS, directory);
        figures.put("pipeline_frames_per_s", ours.framesPerSecond());
        figures.put("pipeline_cpu_us_per_frame", ours.cpuMicros());
        figures.put("state_bytes_per_generator", (double) ours.stateBytes() / GENERATORS);
        figures.put("frame_bytes", ours.frameBytes());
        figures.put("estimate_bytes", ours.estimateBytes());
        Throughput peer = Throughput.of(Rig.Job.PASS_THROUGH, GENERATORS, directory);
        figures.put("passthrough_frames_per_s", peer.framesPerSecond());
        figures.put("passthrough_cpu_us_per_frame", peer.cpuMicros());
        figures.put("passthrough_estimate_bytes", peer.estimateBytes());
        figures.put("pipeline_vs_passthrough", ours.framesPerSecond() / peer.framesPerSecond());
        figures.put("live_generators", new LiveCapacity(directory).search(ours.framesPerSecond(), quick ? 1 : 5));
    }
}
