package io.rotorstream.deployment;

import static io.rotorstream.deployment.Manifests.nameOf;
import static io.rotorstream.deployment.Manifests.ofKind;
import static io.rotorstream.deployment.Manifests.textsByName;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.Resource;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.utils.SecurityUtils;

/** Does on one local broker what Strimzi does with the manifests: settings, topics, users, rights and secrets. */
final class Strimzi implements AutoCloseable {
    final GuardedBroker kafka;

    /** The broker's address inside a cluster. */
    final String service;

    final Map<String, Map<String, String>> secrets = new HashMap<>();
    final List<String> passwords = new ArrayList<>();

    Strimzi(Path folder) throws Exception {
        JsonNode cluster = ofKind("Kafka").get(0);
        JsonNode listener = cluster.at("/spec/kafka/listeners/0");
        assertThat(listener.get("tls").asBoolean()).isTrue();
        assertThat(listener.at("/authentication/type").asText()).isEqualTo("scram-sha-512");
        service = nameOf(cluster) + "-kafka-bootstrap:" + listener.get("port");

        Key key = Key.make(folder, "broker");
        secrets.put(nameOf(cluster) + "-cluster-ca-cert", Map.of("ca.crt", Files.readString(key.certificate())));
        Map<String, String> settings = textsByName(cluster.at("/spec/kafka/config"));
        settings.keySet().removeIf(name -> name.matches(".*(replication.factor|insync.replicas|min.isr)"));
        kafka = new GuardedBroker(key, settings);

        List<NewTopic> topics = ofKind("KafkaTopic").stream()
                .map(topic -> new NewTopic(
                                nameOf(topic), topic.at("/spec/partitions").asInt(), (short) 1)
                        .configs(textsByName(topic.at("/spec/config"))))
                .toList();
        kafka.admin.createTopics(topics).all().get();
        for (JsonNode user : ofKind("KafkaUser")) {
            String name = nameOf(user);
            kafka.admin.createAcls(rightsOf(user)).all().get();
            String password = kafka.addUser(name);
            passwords.add(password);
            secrets.put(name, Map.of("sasl.jaas.config", GuardedBroker.loginOf(name, password)));
        }
    }

    private static List<AclBinding> rightsOf(JsonNode user) {
        List<AclBinding> rights = new ArrayList<>();
        for (JsonNode rule : user.at("/spec/authorization/acls")) {
            JsonNode resource = rule.get("resource");
            var pattern = new ResourcePattern(
                    SecurityUtils.resourceType(resource.get("type").asText()),
                    resource.path("name").asText(Resource.CLUSTER_NAME),
                    resource.path("patternType").asText().equals("prefix")
                            ? PatternType.PREFIXED
                            : PatternType.LITERAL);
            for (String operation : Manifests.texts(rule.get("operations"))) {
                rights.add(new AclBinding(
                        pattern,
                        new AccessControlEntry(
                                "User:" + nameOf(user),
                                "*",
                                SecurityUtils.operation(operation),
                                AclPermissionType.ALLOW)));
            }
        }
        return rights;
    }

    @Override
    public void close() throws IOException {
        kafka.close();
    }
}
