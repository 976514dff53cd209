package io.rotorstream.deployment;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The resources of the Kustomize base, as they are written. */
final class Manifests {
    static final Path BASE = Project.ROOT.resolve("k8s/base");
    static final ObjectMapper YAML = new YAMLMapper().enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

    private static final JsonNode KUSTOMIZATION =
            read(BASE.resolve("kustomization.yaml")).get(0);

    static final List<JsonNode> ALL = KUSTOMIZATION
            .get("resources")
            .valueStream()
            .flatMap(file -> read(BASE.resolve(file.asText())).stream())
            .toList();

    private Manifests() {}

    static List<JsonNode> ofKind(String kind) {
        return ALL.stream()
                .filter(each -> each.get("kind").asText().equals(kind))
                .toList();
    }

    static JsonNode named(String kind, String name) {
        return ofKind(kind).stream()
                .filter(each -> nameOf(each).equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("There is no " + kind + " " + name));
    }

    static JsonNode flink() {
        return named("FlinkDeployment", "rotorstream-job").get("spec");
    }

    static String nameOf(JsonNode resource) {
        return resource.at("/metadata/name").asText();
    }

    /** What Kustomize generates under this name. */
    static Map<String, String> configMap(String name) throws IOException {
        JsonNode generator = KUSTOMIZATION
                .get("configMapGenerator")
                .valueStream()
                .filter(each -> each.get("name").asText().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("There is no config map " + name));
        Map<String, String> data = new LinkedHashMap<>();
        for (JsonNode file : generator.get("envs")) {
            Files.readAllLines(BASE.resolve(file.asText())).stream()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split("=", 2))
                    .forEach(pair -> data.put(pair[0], pair[1]));
        }
        return data;
    }

    static Map<String, String> textsByName(JsonNode object) {
        Map<String, String> texts = new LinkedHashMap<>();
        object.forEachEntry((name, value) -> texts.put(name, value.asText()));
        return texts;
    }

    static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    /** Each document of a YAML file. */
    static List<JsonNode> read(Path file) {
        try (var documents = YAML.readerFor(JsonNode.class).<JsonNode>readValues(Files.readString(file))) {
            return documents.readAll(new ArrayList<>());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
