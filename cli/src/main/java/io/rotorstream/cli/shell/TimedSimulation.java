package io.rotorstream.cli.shell;

import io.rotorstream.schemas.Frame;
import io.rotorstream.simulator.Simulation;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A simulation held to the wall clock: each instant's frames are stamped in UTC, and given when that time has come. */
public final class TimedSimulation {
    /** On a machine too slow for the fleet, the duration is cut short this long after it should have ended. */
    private static final double OVERTIME_SECONDS = 10;

    private final Simulation simulation;
    private final double seconds;
    private long startUs;
    private long startNanos;
    private List<Frame> frames = List.of();

    TimedSimulation(Simulation simulation, double seconds) {
        this.simulation = simulation;
        this.seconds = seconds;
    }

    public Simulation simulation() {
        return simulation;
    }

    /** Sets the first frame's time to the next whole second, as a PMU would, and returns it in microseconds. */
    public long startClock() {
        Instant now = Instant.now();
        startUs = TimeUnit.SECONDS.toMicros(now.getEpochSecond() + 1);
        startNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(1) - now.getNano();
        return startUs;
    }

    /** Waits for the next instant. False once the duration is over or a stop is requested. */
    public boolean advance(StopRequest stop) throws InterruptedException {
        frames = simulation.next();
        frames.forEach(frame -> frame.setTimeUs(timeUs()));
        return simulation.seconds() < seconds
                && (System.nanoTime() - startNanos) / 1e9 < seconds + OVERTIME_SECONDS
                && !stop.awaitUntil(dueNanos());
    }

    public List<Frame> frames() {
        return frames;
    }

    public long timeUs() {
        return startUs + simulation.timeMicros();
    }

    /** How far the simulation is behind the wall clock. */
    public Duration lag() {
        return Duration.ofNanos(System.nanoTime() - dueNanos());
    }

    private long dueNanos() {
        return startNanos + TimeUnit.MICROSECONDS.toNanos(simulation.timeMicros());
    }
}
