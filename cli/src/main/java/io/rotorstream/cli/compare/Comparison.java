package io.rotorstream.cli.compare;

import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.tracking.Reading;
import io.rotorstream.core.tracking.Trackers;
import io.rotorstream.formats.output.RecordWriter;
import io.rotorstream.operators.Records;
import io.rotorstream.schemas.Frame;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;

/** Gives each frame of a fleet to every filter. The first filter is the reference. */
final class Comparison {
    static final List<String> HEADER = List.of("generator", "filter", "measure", "quantity", "value");

    final List<FilterKind> filters;
    /** One for each filter. */
    final List<Stopwatch> stopwatches;

    private final Map<String, Contest> contests = new LinkedHashMap<>();
    private final Reading reading = new Reading();

    Comparison(List<Generator> generators, List<FilterKind> filters, TruthFile truth, double settleSeconds) {
        this.filters = filters;
        stopwatches = filters.stream().map(filter -> new Stopwatch()).toList();
        Trackers trackers = new Trackers();
        for (Generator generator : generators) {
            List<Entrant> entrants = filters.stream()
                    .map(filter -> new Entrant(trackers.of(generator.withFilter(filter))))
                    .toList();
            contests.put(generator.id(), new Contest(generator.id(), entrants, truth, settleSeconds));
        }
    }

    /** Takes frames of the fleet in order of time. */
    void take(Frame frame) {
        Objects.requireNonNull(contests.get(frame.getGenerator())).take(Records.fill(reading, frame), stopwatches);
    }

    /** Of the generators that had frames to judge. */
    List<Contest> contests() {
        return contests.values().stream().filter(contest -> contest.judged > 0).toList();
    }

    long sum(ToLongFunction<Contest> count) {
        return contests.values().stream().mapToLong(count).sum();
    }

    void write(RecordWriter<List<?>> csv) throws IOException {
        for (int f = 0; f < filters.size(); f++) {
            String filter = filters.get(f).label();
            csv.write(List.of("", filter, "microseconds", "", stopwatches.get(f).medianMicros()));
            for (Contest contest : contests()) {
                for (Entrant.Result result : contest.entrants.get(f).results()) {
                    csv.write(List.of(contest.generator, filter, result.measure(), result.quantity(), result.value()));
                }
            }
        }
    }
}
