package io.rotorstream.operators;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.schemas.History;
import io.rotorstream.schemas.History.Revision;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Stands for the fleet topic. There is one at a time, held statically, because the harness serializes the operator. */
final class WrittenFleet implements FleetFeed {
    private static final long serialVersionUID = 1;
    private static final List<History<Generator>> WRITTEN = new ArrayList<>();

    WrittenFleet(List<Generator> fleet) {
        WRITTEN.clear();
        fleet.forEach(generator -> revise(generator.id(), History.ALWAYS, generator));
    }

    void revise(String id, long fromUs, Generator definition) {
        List<Revision<Generator>> revisions = new ArrayList<>();
        WRITTEN.stream()
                .filter(history -> history.generator().equals(id))
                .reduce((earlier, later) -> later)
                .ifPresent(last -> revisions.addAll(last.revisions()));
        revisions.add(new Revision<>(revisions.size() + 1, fromUs, definition));
        WRITTEN.add(new History<>(id, revisions));
    }

    /** As if they had never been written. */
    void forget(String... ids) {
        WRITTEN.removeIf(history -> List.of(ids).contains(history.generator()));
    }

    @Override
    public Subscription subscribe(Predicate<String> wanted) {
        int[] taken = {0};
        return () -> {
            var news = List.copyOf(WRITTEN.subList(taken[0], WRITTEN.size()));
            taken[0] = WRITTEN.size();
            return news;
        };
    }
}
