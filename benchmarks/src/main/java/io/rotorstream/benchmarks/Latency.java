package io.rotorstream.benchmarks;

import io.rotorstream.formats.kafka.TopicReader;
import io.rotorstream.schemas.Alarm;
import io.rotorstream.schemas.Estimate;
import io.rotorstream.schemas.RecordCodec;
import io.rotorstream.schemas.UndecodableException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * From the instant at which a frame was due to be sent to the arrival of its estimate or alarm. Counting from the due
 * time, not the real one, charges a stalled sender's wait to every frame that it held back.
 */
final class Latency {
    private static final int GENERATORS = 100;
    private static final long WARM_UP_FRAMES = 1_200_000;
    /** In real time too, for the consumers' code and the paths that a backlog never takes. */
    private static final int SETTLING_SECONDS = Story.SECONDS;
    /** The load goes on this long, so that the last frames timed are committed and their alarms judged. */
    private static final int TAIL_SECONDS = 5;

    private final Load.Schedule schedule;
    private final double from;
    private final double until;
    private volatile boolean sending = true;

    private Latency(Load load, int seconds) {
        schedule = load.scheduleFromNow();
        from = load.seconds() + SETTLING_SECONDS;
        until = from + seconds;
    }

    static void measure(int seconds, Path directory, Figures figures) throws IOException, InterruptedException {
        ExecutorService threads = Executors.newCachedThreadPool();
        try (var rig = new Rig(directory, GENERATORS);
                var uncommitted = TopicReader.uncommitted(rig.kafka, Rig.TOPICS.estimates());
                var committed = TopicReader.committed(rig.kafka, Rig.TOPICS.estimates());
                var alarms = TopicReader.uncommitted(rig.kafka, Rig.TOPICS.alarms())) {
            rig.startWarm(WARM_UP_FRAMES);
            uncommitted.skipToEnd();
            committed.skipToEnd();
            alarms.skipToEnd();
            var run = new Latency(rig.load, seconds);
            Future<long[]> early =
                    threads.submit(() -> run.watch(uncommitted, RecordCodec.estimates(), Estimate::getTimeUs));
            Future<long[]> late =
                    threads.submit(() -> run.watch(committed, RecordCodec.estimates(), Estimate::getTimeUs));
            Future<long[]> alarmed = threads.submit(() -> run.watch(alarms, RecordCodec.alarms(), Alarm::getTimeUs));
            try {
                rig.load.sendOn(run.schedule, SETTLING_SECONDS + seconds + TAIL_SECONDS);
            } finally {
                run.sending = false;
            }

            int frames = seconds * Story.FRAMES_PER_SECOND * GENERATORS;
            report("latency", early.get(), count -> count == frames, figures);
            report("committed_latency", late.get(), count -> count == frames, figures);
            report("alarm_latency", alarmed.get(), count -> count > 0, figures);
        } catch (ExecutionException e) {
            throw new IOException("a consumer failed: " + e.getCause(), e);
        } finally {
            threads.shutdownNow();
        }
    }

    /** Returns the latencies in nanoseconds, sorted. */
    private <T extends SpecificRecordBase> long[] watch(
            TopicReader topic, RecordCodec<T> codec, ToLongFunction<T> timeUs) throws IOException {
        LongStream.Builder latencies = LongStream.builder();
        while (sending) {
            topic.poll(record -> {
                try {
                    double seconds = timeUs.applyAsLong(codec.decode(record.value())) / 1e6;
                    if (seconds >= from && seconds < until) {
                        latencies.add(schedule.nanosSince(seconds));
                    }
                } catch (UndecodableException e) {
                    throw new IOException(e);
                }
            });
        }
        return latencies.build().sorted().toArray();
    }

    private static void report(String name, long[] sorted, Predicate<Integer> complete, Figures figures)
            throws IOException {
        if (!complete.test(sorted.length)) {
            throw new IOException(name + " cannot be told, since only " + sorted.length + " records came");
        }
        figures.put(name + "_p50_ms", sorted[sorted.length / 2] / 1e6);
        figures.put(name + "_p99_ms", sorted[(int) Math.ceil(0.99 * sorted.length) - 1] / 1e6);
    }
}
