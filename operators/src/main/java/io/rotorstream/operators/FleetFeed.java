package io.rotorstream.operators;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.schemas.History;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/** Where each task learns its generators, before its first frame and while it runs. */
public interface FleetFeed extends Serializable {
    interface Subscription extends AutoCloseable {
        /** The histories that are new or have changed since the last call. The first call gives them all. */
        List<History<Generator>> takeNews();

        /** Waits while a revision that has fallen due might be unknown. It is called for each frame. */
        default void awaitCurrent() throws IOException {}

        @Override
        default void close() {}
    }

    /** Returns once the fleet is known. Any thread may ask whether a generator is wanted. */
    Subscription subscribe(Predicate<String> wanted) throws IOException;

    /** A fleet whose revisions are all known beforehand. */
    record Fixed(List<History<Generator>> histories) implements FleetFeed {
        public Fixed {
            histories = List.copyOf(histories);
        }

        @Override
        public Subscription subscribe(Predicate<String> wanted) {
            Iterator<List<History<Generator>>> once = List.of(histories.stream()
                            .filter(history -> wanted.test(history.generator()))
                            .toList())
                    .iterator();
            return () -> once.hasNext() ? once.next() : List.of();
        }
    }
}
