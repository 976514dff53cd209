package io.rotorstream.deployment;

import static io.rotorstream.deployment.Manifests.texts;
import static io.rotorstream.deployment.Web.LOOPBACK;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Starts the manifests' containers as local processes. All that it changes in their words is where things are: mounts
 * become folders, the image's files those of the archive, and addresses and ports those of loopback.
 */
final class Pods implements AutoCloseable {
    /** Where the Dockerfile puts the archive. */
    static final String INSTALLATION = "/opt/rotorstream";

    private static final Pattern ADDRESS = Pattern.compile("[a-z][a-z0-9.-]+:\\d+");

    private final Path folder;
    private final Map<String, Map<String, String>> secrets;
    private final Map<String, String> services;
    private final List<Program> started = new ArrayList<>();

    /** Between 20,000 and 32,000, and apart from the ports of another build on this machine. */
    private int nextPort = 20_000 + 20 * (int) (ProcessHandle.current().pid() % 600);

    /** @param services the local address for each address inside a cluster */
    Pods(Path folder, Map<String, Map<String, String>> secrets, Map<String, String> services) {
        this.folder = folder;
        this.secrets = secrets;
        this.services = services;
    }

    /** One container, with its volumes laid out. */
    final class Container {
        final JsonNode spec;
        final Path home = Files.createTempDirectory(folder, "pod");
        final Map<String, String> environment = new HashMap<>();

        private final Map<String, String> paths = new HashMap<>();
        private final Map<String, Integer> ports = new HashMap<>();

        Container(JsonNode pod, JsonNode spec) throws IOException {
            this.spec = spec;
            paths.put(INSTALLATION, Project.installation().toString());
            for (JsonNode mount : spec.path("volumeMounts")) {
                paths.put(
                        mount.get("mountPath").asText(),
                        layOut(pod, mount.get("name")).toString());
            }
            for (JsonNode port : spec.path("ports")) {
                int local = freePort();
                ports.put(port.get("name").asText(), local);
                ports.put(port.get("containerPort").asText(), local);
            }
            for (JsonNode source : spec.path("envFrom")) {
                if (source.has("configMapRef")) {
                    environment.putAll(
                            Manifests.configMap(source.at("/configMapRef/name").asText()));
                } else {
                    environment.putAll(secret(source.at("/secretRef/name")));
                }
            }
            for (JsonNode variable : spec.path("env")) {
                JsonNode reference = variable.at("/valueFrom/secretKeyRef");
                environment.put(
                        variable.get("name").asText(),
                        variable.has("value")
                                ? variable.get("value").asText()
                                : secret(reference.get("name"))
                                        .get(reference.get("key").asText()));
            }
            environment.replaceAll((name, value) -> local(value));
        }

        /** By its name or number in the manifest. */
        int port(String name) {
            assertThat(ports).containsKey(name);
            return ports.get(name);
        }

        String local(String word) {
            String placed = Pattern.compile("(?<![\\w.-])(" + String.join("|", paths.keySet()) + ")(?=/)")
                    .matcher(word)
                    .replaceAll(path -> Matcher.quoteReplacement(paths.get(path.group())));
            if (placed.matches("--[a-z-]*port=\\d+")) {
                int split = placed.indexOf('=') + 1;
                return placed.substring(0, split) + port(placed.substring(split));
            }
            // An address that is not known here fails the test, and is never dialled.
            return ADDRESS.matcher(placed.replace("0.0.0.0", LOOPBACK)).replaceAll(address -> {
                assertThat(services).containsKey(address.group());
                return services.get(address.group());
            });
        }

        Program start() throws IOException {
            return execute(Stream.concat(texts(spec.get("command")).stream(), texts(spec.path("args")).stream())
                    .map(this::local)
                    .toList());
        }

        /** As {@code kubectl exec POD -- rotorstream ...}. */
        Program rotorstream(String... arguments) throws IOException {
            return execute(Stream.concat(Stream.of(local(INSTALLATION + "/bin/rotorstream")), Stream.of(arguments))
                    .toList());
        }

        Program execute(List<String> command) throws IOException {
            Program program = Program.start(home, environment, command);
            started.add(program);
            return program;
        }

        private Path layOut(JsonNode pod, JsonNode name) throws IOException {
            JsonNode volume = pod.get("volumes")
                    .valueStream()
                    .filter(each -> each.get("name").equals(name))
                    .findFirst()
                    .orElseThrow();
            if (volume.has("persistentVolumeClaim")) {
                String claim = volume.at("/persistentVolumeClaim/claimName").asText();
                return Files.createDirectories(
                        folder.resolve(Manifests.nameOf(Manifests.named("PersistentVolumeClaim", claim))));
            }
            Path directory = Files.createDirectory(home.resolve(name.asText()));
            if (volume.has("secret")) {
                for (var file : secret(volume.at("/secret/secretName")).entrySet()) {
                    Files.writeString(directory.resolve(file.getKey()), file.getValue());
                }
            }
            return directory;
        }
    }

    Container ofDeployment(String name) throws IOException {
        JsonNode pod = Manifests.named("Deployment", name).at("/spec/template/spec");
        return container(pod, pod.at("/containers/0"));
    }

    Container container(JsonNode pod, JsonNode spec) throws IOException {
        return new Container(pod, spec);
    }

    List<Program> started() {
        return List.copyOf(started);
    }

    /** Not one of those that the system hands out, which another process might be given before this one's starts. */
    int freePort() throws IOException {
        while (true) {
            try (var socket = new ServerSocket(nextPort++, 1, InetAddress.getByName(LOOPBACK))) {
                return socket.getLocalPort();
            } catch (BindException taken) {
                // Then the next.
            }
        }
    }

    private Map<String, String> secret(JsonNode name) {
        assertThat(secrets.keySet()).contains(name.asText());
        return secrets.get(name.asText());
    }

    @Override
    public void close() {
        started.forEach(Program::close);
    }
}
