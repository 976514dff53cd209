package io.rotorstream.cli.shell;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.formats.kafka.FleetFollower;
import io.rotorstream.schemas.History;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The fleet of a command that runs until it is stopped: a file's, or the fleet topic's as it changes. For one thread. */
public final class LiveFleet implements AutoCloseable {
    /** Told of the generators in the fleet by the wall clock, and of those that were or will be in it. */
    public interface Listener {
        void revise(List<Generator> present, List<Generator> absent);
    }

    private final Map<String, History<Unit>> histories = new LinkedHashMap<>();
    private final @Nullable FleetFollower follower;
    private final ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor();
    private List<List<Generator>> told = List.of();

    LiveFleet(Fleet file) {
        follower = null;
        file.units().forEach(unit -> histories.put(unit.id(), History.unchanging(unit.id(), unit)));
    }

    LiveFleet(FleetFollower follower) {
        this.follower = follower;
        catchUp();
    }

    /** Takes in what the topic has got since the last call, and says whether there was any. */
    public boolean catchUp() {
        List<History<Unit>> news = follower == null ? List.of() : follower.takeNews();
        news.forEach(history -> histories.put(history.generator(), history));
        return !news.isEmpty();
    }

    public Collection<History<Unit>> histories() {
        return Collections.unmodifiableCollection(histories.values());
    }

    /** The fleet once every revision has begun. */
    public List<Unit> newest() {
        return histories.values().stream()
                .flatMap(history -> history.newest().stream())
                .toList();
    }

    /** Tells the listener now, and then of each change from another thread. Call nothing but {@link #close} after it. */
    @SuppressWarnings("FutureReturnValueIgnored") // It ends with the executor.
    public void watch(Listener listener) {
        review(listener);
        if (follower != null) {
            watcher.scheduleWithFixedDelay(() -> review(listener), 1, 1, TimeUnit.SECONDS);
        }
    }

    private void review(Listener listener) {
        catchUp();
        long nowUs = 1000 * System.currentTimeMillis();
        List<Generator> present = new ArrayList<>();
        List<Generator> absent = new ArrayList<>();
        for (History<Unit> history : histories.values()) {
            history.definitionAt(nowUs)
                    .ifPresentOrElse(
                            unit -> present.add(unit.generator()),
                            () -> history.lastDefined().ifPresent(unit -> absent.add(unit.generator())));
        }
        if (!told.equals(List.of(present, absent))) {
            told = List.of(present, absent);
            listener.revise(present, absent);
        }
    }

    @Override
    public void close() {
        watcher.shutdownNow();
        if (follower != null) {
            follower.close();
        }
    }
}
