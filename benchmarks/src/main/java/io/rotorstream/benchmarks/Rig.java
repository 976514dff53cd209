package io.rotorstream.benchmarks;

import io.rotorstream.broker.EmbeddedBroker;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import io.rotorstream.formats.kafka.FramePublisher;
import io.rotorstream.formats.kafka.KafkaConnection;
import io.rotorstream.formats.kafka.TopicAdmin;
import io.rotorstream.formats.kafka.Topics;
import io.rotorstream.jobs.PassThroughJob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A fresh broker and the load in this process, and a job in a process of its own, so that its CPU time is known. */
final class Rig implements AutoCloseable {
    static final Topics TOPICS = Topics.DEFAULT;

    private static final int PARTITIONS = 4;
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration LONGEST_STALL = Duration.ofMinutes(1);

    enum Job {
        ROTORSTREAM,
        PASS_THROUGH
    }

    final KafkaConnection kafka;
    final Load load;

    private final Path directory;
    private final int generators;
    private final EmbeddedBroker broker;
    private final FramePublisher publisher;
    private final Admin admin;
    private @Nullable Process job;

    Rig(Path parent, int generators) throws IOException {
        this.generators = generators;
        directory = Files.createTempDirectory(parent, "rig");
        broker = EmbeddedBroker.start();
        kafka = KafkaConnection.to(broker.bootstrapServers());
        try (var topics = TopicAdmin.connect(kafka)) {
            topics.create(TOPICS.all(), PARTITIONS);
        }
        publisher = new FramePublisher(kafka, TOPICS.frames());
        load = new Load(generators, publisher);
        admin = Admin.create(kafka.clientProperties());
    }

    void start(Job which) throws IOException {
        Path fleet = Files.writeString(
                directory.resolve("fleet.yaml"), FleetFile.format(Fleet.of(Load.fleetOf(generators))));
        ProcessBuilder command = switch (which) {
            case ROTORSTREAM ->
                Product.command(
                        "run",
                        "--fleet=" + fleet,
                        "--bootstrap-server=" + kafka.bootstrapServers(),
                        "--create-topics",
                        "--checkpoint-dir=" + checkpoints());
            case PASS_THROUGH ->
                new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        PassThroughJob.class.getName(),
                        kafka.bootstrapServers(),
                        checkpoints().toString());
        };
        job = Product.start(command, log());
    }

    /** Those written so far, committed or not. Each transaction's markers count too, which is four a second. */
    long estimates() throws IOException, InterruptedException {
        if (!job().isAlive()) {
            throw new IOException("the job has ended; see " + log());
        }
        Map<TopicPartition, OffsetSpec> ends = IntStream.range(0, PARTITIONS)
                .boxed()
                .collect(Collectors.toMap(n -> new TopicPartition(TOPICS.estimates(), n), n -> OffsetSpec.latest()));
        return await(admin.listOffsets(ends).all()).values().stream()
                .mapToLong(ListOffsetsResultInfo::offset)
                .sum();
    }

    /** Returns their number once it is this or more. */
    long awaitEstimates(long least) throws IOException, InterruptedException {
        long count = estimates();
        long lastProgress = System.nanoTime();
        while (count < least) {
            Thread.sleep(POLL.toMillis());
            long before = count;
            count = estimates();
            if (count > before) {
                lastProgress = System.nanoTime();
            } else if (System.nanoTime() - lastProgress > LONGEST_STALL.toNanos()) {
                throw new IOException("the job is stuck at " + count + " estimates of " + least + "; see " + log());
            }
        }
        return count;
    }

    /** Starts the real job and takes it through whole tellings of the story, so that the JVM has compiled it. */
    void startWarm(long frames) throws IOException, InterruptedException {
        start(Job.ROTORSTREAM);
        while (load.frames() < frames) {
            load.sendAtOnce(Story.SECONDS);
        }
        awaitEstimates(load.frames());
    }

    Duration jobCpuTime() {
        return job().info().totalCpuDuration().orElseThrow();
    }

    /** As the broker stores them and the network carries them. */
    long bytesIn(String topic) throws IOException, InterruptedException {
        int node = await(admin.describeCluster().nodes()).iterator().next().id();
        return await(admin.describeLogDirs(List.of(node)).allDescriptions()).values().stream()
                .flatMap(directories -> directories.values().stream())
                .flatMap(description -> description.replicaInfos().entrySet().stream())
                .filter(replica -> replica.getKey().topic().equals(topic))
                .mapToLong(replica -> replica.getValue().size())
                .sum();
    }

    /** Stops the job as Ctrl-C does, and returns the size of the largest snapshot that it leaves. */
    long stopAndWeighState() throws IOException, InterruptedException {
        job().destroy();
        job().waitFor();
        long largest = 0;
        try (Stream<Path> metadata = Files.find(checkpoints(), 2, (file, attributes) -> file.endsWith("_metadata"))) {
            for (Path file : metadata.toList()) {
                try (Stream<Path> parts = Files.list(Objects.requireNonNull(file.getParent()))) {
                    largest = Math.max(
                            largest,
                            parts.mapToLong(part -> part.toFile().length()).sum());
                }
            }
        }
        if (largest == 0) {
            throw new IOException("the job left no state; see " + log());
        }
        return largest;
    }

    private Process job() {
        return Objects.requireNonNull(job);
    }

    private Path checkpoints() {
        return directory.resolve("checkpoints");
    }

    private Path log() {
        return directory.resolve("job.log");
    }

    private static <T> T await(Future<T> answer) throws IOException, InterruptedException {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw new IOException("Kafka failed: " + e.getCause(), e);
        }
    }

    @Override
    public void close() throws IOException {
        if (job != null) {
            job.destroyForcibly().onExit().join();
        }
        admin.close(Duration.ZERO);
        publisher.close();
        broker.close();
    }
}
