package io.rotorstream.broker;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerTest {
    @Test
    void aGivenDirectoryOutlivesItsBroker(@TempDir Path directory) throws Exception {
        try (var broker = EmbeddedBroker.start(directory);
                var admin = adminOf(broker)) {
            admin.createTopics(List.of(new NewTopic("kept", 1, (short) 1)))
                    .all()
                    .get();
        }

        try (var broker = EmbeddedBroker.start(directory);
                var admin = adminOf(broker)) {
            assertThat(admin.listTopics().names().get()).containsExactly("kept");
        }
    }

    private static Admin adminOf(EmbeddedBroker broker) {
        return Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()));
    }
}
