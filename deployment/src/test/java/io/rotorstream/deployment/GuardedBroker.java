package io.rotorstream.deployment;

import static org.awaitility.Awaitility.await;

import io.rotorstream.broker.EmbeddedBroker;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.common.security.scram.ScramLoginModule;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;

/** A broker that demands TLS and a login, and allows a user only what has been granted. */
final class GuardedBroker implements AutoCloseable {
    private static final String SCRAM = "SCRAM-SHA-512";
    private static final int SCRAM_ITERATIONS = 4096;

    final EmbeddedBroker broker;
    final Admin admin;

    /** The broker shows its own key as a client too, so the settings must let it trust that. */
    GuardedBroker(Key key, Map<String, String> settings) throws IOException {
        String password = UUID.randomUUID().toString();
        String rootLogin = "%s required username=\"root\" password=\"%s\" user_root=\"%2$s\";"
                .formatted(PlainLoginModule.class.getName(), password);
        Map<String, String> tls = Map.of(
                "ssl.keystore.location", key.store().toString(),
                "ssl.keystore.password", key.password(),
                "ssl.truststore.type", "PEM",
                "ssl.truststore.location", key.certificate().toString());

        Map<String, String> server = new HashMap<>(tls);
        server.put("listener.security.protocol.map", "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT");
        server.put("listener.name.client.sasl.enabled.mechanisms", "PLAIN," + SCRAM);
        server.put("sasl.enabled.mechanisms", "PLAIN");
        server.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
        server.put("listener.name.client.plain.sasl.jaas.config", rootLogin);
        server.put(
                "listener.name.client.scram-sha-512.sasl.jaas.config", ScramLoginModule.class.getName() + " required;");
        server.put("authorizer.class.name", StandardAuthorizer.class.getName());
        // The broker is anonymous to its own controller.
        server.put("super.users", "User:root;User:ANONYMOUS");
        server.putAll(settings);
        broker = EmbeddedBroker.startWith(server);

        Map<String, Object> client = new HashMap<>(tls);
        client.put("bootstrap.servers", broker.bootstrapServers());
        client.put("security.protocol", "SASL_SSL");
        client.put("sasl.mechanism", "PLAIN");
        client.put("sasl.jaas.config", rootLogin);
        admin = Admin.create(client);
    }

    static String loginOf(String user, String password) {
        return "%s required username=\"%s\" password=\"%s\";"
                .formatted(ScramLoginModule.class.getName(), user, password);
    }

    /** Returns the new user's password. */
    String addUser(String name) throws ExecutionException, InterruptedException {
        String password = UUID.randomUUID().toString();
        var mechanism = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, SCRAM_ITERATIONS);
        admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(name, mechanism, password)))
                .all()
                .get();
        // The controller has answered. Once the broker knows the user, it knows all that was done before.
        await().atMost(Duration.ofMinutes(1))
                .pollDelay(Duration.ZERO)
                .until(() -> admin.describeUserScramCredentials().users().get().contains(name));
        return password;
    }

    @Override
    public void close() throws IOException {
        admin.close(Duration.ZERO);
        broker.close();
    }
}
