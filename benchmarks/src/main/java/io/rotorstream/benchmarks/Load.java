package io.rotorstream.benchmarks;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.formats.kafka.FramePublisher;
import io.rotorstream.schemas.Frame;
import io.rotorstream.simulator.Simulation;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * The story's frames for a fleet of any size in one grid. Each generator is a copy of one of the four simulated, so that
 * making the load takes little from the job, and each fault and bad value strikes the whole fleet at once.
 */
final class Load {
    private final Simulation simulation = Story.scenario().start();
    private final List<Generator> fleet;
    private final FramePublisher publisher;
    private long instants;

    Load(int generators, FramePublisher publisher) {
        fleet = fleetOf(generators);
        this.publisher = publisher;
    }

    static List<Generator> fleetOf(int generators) {
        List<Generator> simulated = Story.scenario().start().generators();
        return IntStream.range(0, generators)
                .mapToObj(n -> renamed(simulated.get(n % Story.GENERATORS), "G" + (n + 1)))
                .toList();
    }

    private static Generator renamed(Generator unit, String id) {
        return new Generator(
                id,
                unit.plant(),
                unit.grid(),
                unit.frequencyHz(),
                unit.framesPerSecond(),
                unit.mva(),
                unit.kv(),
                unit.model(),
                unit.parameters(),
                unit.noise(),
                unit.filter(),
                unit.form(),
                unit.excitation(),
                unit.alarms());
    }

    /** The frames sent so far. */
    long frames() {
        return instants * fleet.size();
    }

    /** The data time of the next frames. */
    double seconds() {
        return (double) instants / Story.FRAMES_PER_SECOND;
    }

    /** Sends so many seconds of frames as fast as Kafka takes them. */
    void sendAtOnce(int seconds) throws IOException {
        for (int n = 0; n < seconds * Story.FRAMES_PER_SECOND; n++) {
            sendInstant();
        }
        publisher.flush();
    }

    /** Sends each frame when it is due. Falling behind moves no later frame's due time. */
    void sendOn(Schedule schedule, int seconds) throws IOException, InterruptedException {
        for (int n = 0; n < seconds * Story.FRAMES_PER_SECOND; n++) {
            TimeUnit.NANOSECONDS.sleep(-schedule.nanosSince(seconds()));
            sendInstant();
        }
    }

    /** With the next frames due now. */
    Schedule scheduleFromNow() {
        return new Schedule(System.nanoTime() - Math.round(1e9 * seconds()));
    }

    private void sendInstant() throws IOException {
        List<Frame> frames = simulation.next();
        for (int n = 0; n < fleet.size(); n++) {
            Frame frame = frames.get(n % Story.GENERATORS);
            frame.setGenerator(fleet.get(n).id());
            frame.setHistorical(false);
            publisher.send(frame);
        }
        instants++;
    }

    /** When, on {@link System#nanoTime}, the data's time zero was due. */
    record Schedule(long zeroNanos) {
        long nanosSince(double dataSeconds) {
            return System.nanoTime() - zeroNanos - Math.round(1e9 * dataSeconds);
        }
    }
}
