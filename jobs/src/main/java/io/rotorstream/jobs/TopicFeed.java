package io.rotorstream.jobs;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.formats.kafka.FleetFollower;
import io.rotorstream.formats.kafka.FleetTopic;
import io.rotorstream.formats.text.Names;
import io.rotorstream.operators.FleetFeed;
import io.rotorstream.schemas.History;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The fleet topic, which each task reads for itself. As a second input of the graph it would race with the frames, for
 * Flink cannot hold one input back in a job that makes checkpoints. None of it is state: the topic forgets no revision.
 */
public record TopicFeed(FleetTopic topic) implements FleetFeed {
    private static final Logger LOG = LoggerFactory.getLogger(TopicFeed.class);

    @Override
    public Subscription subscribe(Predicate<String> wanted) throws IOException {
        FleetFollower follower = FleetFollower.start(topic, wanted, fault -> LOG.warn("{}", Names.printable(fault)));
        return new Subscription() {
            @Override
            public List<History<Generator>> takeNews() {
                List<History<Unit>> news = follower.takeNews();
                return news.isEmpty()
                        ? List.of()
                        : news.stream().map(each -> each.map(Unit::generator)).toList();
            }

            @Override
            public void awaitCurrent() throws IOException {
                follower.awaitCurrent();
            }

            @Override
            public void close() {
                follower.close();
            }
        };
    }
}
