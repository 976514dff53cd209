package io.rotorstream.deployment;

import static io.rotorstream.deployment.Web.LOOPBACK;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.prometheus.PrometheusPushGatewayReporterFactory;
import org.apache.flink.metrics.prometheus.PrometheusReporterFactory;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;
import org.apache.flink.runtime.jobmanager.JobManagerProcessUtils;
import org.apache.flink.runtime.util.config.memory.ProcessMemorySpec;
import org.apache.flink.runtime.util.config.memory.ProcessMemoryUtils;

/** The FlinkDeployment as a JobManager and a TaskManager of a stock Flink, without what needs Kubernetes' API. */
final class FlinkPods {
    private static final String REPORTER = "metrics.reporter.prometheus.";

    final int restPort;
    final Program jobManager;
    final Program taskManager;

    private final JsonNode spec = Manifests.flink();
    private final int rpcPort;
    private final String pushGateway;

    FlinkPods(Pods pods, String pushGateway) throws IOException, URISyntaxException {
        this.pushGateway = pushGateway;
        restPort = pods.freePort();
        rpcPort = pods.freePort();
        JsonNode pod = spec.at("/podTemplate/spec");
        pods.container(pod, spec.at("/jobManager/podTemplate/spec/initContainers/0"))
                .start()
                .result();
        jobManager = startJobManager(pods.container(pod, pod.at("/containers/0")));
        taskManager = startTaskManager(pods.container(pod, pod.at("/containers/0")));
    }

    private Program startJobManager(Pods.Container container) throws IOException, URISyntaxException {
        Map<String, String> settings = settingsOf(container);
        ProcessMemorySpec memory = JobManagerProcessUtils.processSpecFromConfig(Configuration.fromMap(settings));
        List<String> arguments = new ArrayList<>(
                List.of("--jars", container.local(spec.at("/job/jarURI").asText())));
        arguments.addAll(List.of("--job-classname", spec.at("/job/entryClass").asText()));
        Manifests.texts(spec.at("/job/args")).forEach(word -> arguments.add(container.local(word)));
        return start(
                container,
                settings,
                memory,
                "org.apache.flink.container.entrypoint.StandaloneApplicationClusterEntryPoint",
                arguments);
    }

    private Program startTaskManager(Pods.Container container) throws IOException, URISyntaxException {
        Map<String, String> settings = settingsOf(container);
        var memory = TaskExecutorProcessUtils.processSpecFromConfig(Configuration.fromMap(settings));
        return start(
                container,
                settings,
                memory,
                "org.apache.flink.runtime.taskexecutor.TaskManagerRunner",
                words(TaskExecutorProcessUtils.generateDynamicConfigsStr(memory)));
    }

    private Map<String, String> settingsOf(Pods.Container container) {
        Map<String, String> settings = Manifests.textsByName(spec.get("flinkConfiguration"));
        settings.replaceAll((name, value) -> container.local(value));

        // What the operator adds.
        settings.put("parallelism.default", spec.at("/job/parallelism").asText());
        settings.put(
                "jobmanager.memory.process.size",
                spec.at("/jobManager/resource/memory").asText());
        settings.put(
                "taskmanager.memory.process.size",
                spec.at("/taskManager/resource/memory").asText());

        // What must differ here.
        settings.remove("high-availability.type");
        for (String name : List.of(
                "jobmanager.rpc.address",
                "jobmanager.bind-host",
                "rest.address",
                "rest.bind-address",
                "taskmanager.host",
                "taskmanager.bind-host")) {
            settings.put(name, LOOPBACK);
        }
        settings.put("jobmanager.rpc.port", Integer.toString(rpcPort));
        settings.put("rest.port", Integer.toString(restPort));
        settings.put("taskmanager.rpc.port", "0");
        settings.put(
                "user.artifacts.base-dir", container.home.resolve("artifacts").toString());
        settings.put("cluster.registration.error-delay", "500ms");
        settings.put("pekko.ask.timeout", "2min");

        // The manifest's reporter would listen on every address. Its sibling names each series the same, and pushes.
        assertThat(settings.put(REPORTER + "factory.class", PrometheusPushGatewayReporterFactory.class.getName()))
                .isEqualTo(PrometheusReporterFactory.class.getName());
        assertThat(container.port(settings.remove(REPORTER + "port"))).isEqualTo(container.port("metrics"));
        settings.put(REPORTER + "hostUrl", "http://" + pushGateway);
        settings.put(REPORTER + "interval", "500ms");
        return settings;
    }

    private Program start(
            Pods.Container container,
            Map<String, String> settings,
            ProcessMemorySpec memory,
            String mainClass,
            List<String> arguments)
            throws IOException, URISyntaxException {
        Path home = container.home;
        Manifests.YAML.writeValue(home.resolve("config.yaml").toFile(), settings);
        String logName = "log4j-console.properties";
        Path logSettings = Files.writeString(
                home.resolve(logName), spec.at("/logConfiguration/" + logName).asText());
        Path reporter = Path.of(PrometheusReporterFactory.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        Files.copy(
                reporter,
                Files.createDirectories(home.resolve("plugins/prometheus")).resolve("reporter.jar"));

        List<String> command = new ArrayList<>(List.of(Project.jdkProgram("java"), "-cp", Project.flinkClassPath()));
        command.addAll(words(ProcessMemoryUtils.generateJvmParametersStr(memory)));
        command.addAll(words(settings.get("env.java.opts.all")));
        command.addAll(List.of("-Djava.io.tmpdir=" + home, "-Dlog4j.configurationFile=" + logSettings));
        command.addAll(List.of(mainClass, "--configDir", home.toString()));
        command.addAll(arguments);
        return container.execute(command);
    }

    private static List<String> words(String line) {
        return List.of(line.strip().split(" +", -1));
    }
}
