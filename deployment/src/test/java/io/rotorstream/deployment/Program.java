package io.rotorstream.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;

/** A process of the test's, with its output in files. */
record Program(Process process, Path outFile, Path errFile) implements AutoCloseable {
    /** Many start at once on perhaps two cores, and none has much to do. */
    private static final String FRUGAL = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1";

    /** It inherits no variable but the PATH, so that none of the user's sends it to another Kafka. */
    static Program start(Path folder, Map<String, String> environment, List<String> command) throws IOException {
        Path out = Files.createTempFile(folder, "program", ".out");
        Path err = Files.createTempFile(folder, "program", ".err");
        var builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().retainAll(Set.of("PATH"));
        builder.environment()
                .putAll(Map.of(
                        "JAVA_HOME", System.getProperty("java.home"),
                        "JAVA_TOOL_OPTIONS", FRUGAL,
                        "TMPDIR", folder.toString()));
        // On a busy machine a first TLS handshake can outlast the 15 s for which a command waits.
        builder.environment().put("ROTORSTREAM_KAFKA_DEFAULT_API_TIMEOUT_MS", "120000");
        builder.environment().put("ROTORSTREAM_KAFKA_SOCKET_CONNECTION_SETUP_TIMEOUT_MS", "30000");
        builder.environment().putAll(environment);
        return new Program(builder.start(), out, err);
    }

    /** The archive's command. */
    static Program rotorstream(Path folder, Map<String, String> environment, String... arguments) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Project.installation().resolve("bin/rotorstream").toString());
        command.addAll(List.of(arguments));
        return start(folder, environment, command);
    }

    /** Waits for its end. */
    int status() {
        await().atMost(Duration.ofMinutes(3)).until(() -> !process.isAlive());
        return process.exitValue();
    }

    /** Waits for its end, which must be a good one, and returns its output. */
    String result() {
        if (status() != 0) {
            throw new AssertionError("It ended with status " + status() + ":\n" + log());
        }
        return out();
    }

    /** Waits until the assertion holds, but no longer than this process lives. */
    void eventually(ThrowingRunnable assertion) {
        try {
            await().atMost(Duration.ofMinutes(3))
                    .pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(200))
                    .failFast("The process has ended.", () -> !process.isAlive())
                    .ignoreExceptionsInstanceOf(IOException.class)
                    .untilAsserted(assertion);
        } catch (RuntimeException e) {
            String log = log();
            throw new AssertionError(log.substring(Math.max(0, log.length() - 20_000)), e);
        }
    }

    String out() {
        return read(outFile);
    }

    String err() {
        return read(errFile);
    }

    String log() {
        return out() + err();
    }

    /** What every user of the machine can see. */
    String commandLine() {
        return read(inProc(process.pid()).resolve("cmdline"));
    }

    /** Where a process awaits TCP connections or datagrams, as Linux writes addresses. */
    static List<String> listeningAddresses(long pid) throws IOException {
        Set<String> descriptors = new HashSet<>();
        try (Stream<Path> links = Files.list(inProc(pid).resolve("fd"))) {
            for (Path link : links.toList()) {
                try {
                    descriptors.add(Files.readSymbolicLink(link).toString());
                } catch (NoSuchFileException closedMeanwhile) {
                    // Then it listens nowhere.
                }
            }
        }
        String listen = "0A";
        return Stream.of("tcp", "tcp6", "udp", "udp6")
                .map(inProc(pid).resolve("net")::resolve)
                .filter(Files::exists)
                .flatMap(table -> read(table)
                        .lines()
                        .skip(1)
                        .map(line -> line.strip().split(" +", -1))
                        .filter(row -> row[3].equals(listen)
                                || table.getFileName().toString().startsWith("udp")))
                .filter(row -> descriptors.contains("socket:[" + row[9] + "]"))
                .map(row -> row[1].substring(0, row[1].indexOf(':')))
                .toList();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private static Path inProc(long pid) {
        assumeTrue(Files.exists(Path.of("/proc/self/net/tcp")), "This needs Linux's /proc.");
        return Path.of("/proc", Long.toString(pid));
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
