package io.rotorstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The real script in a project of one file, with stand-ins for Maven and Java that tell how they were called. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    private record Outcome(int status, String out, String err) {}

    @TempDir
    Path temporary;

    private Path project;
    private Path source;
    private Path tools;

    @BeforeEach
    void layOutProject() throws IOException {
        project = temporary.resolve("my project");
        source = Files.createDirectories(project.resolve("cli/src/main")).resolve("Main.java");
        tools = Files.createDirectories(temporary.resolve("my jdk/bin"));
        Files.writeString(source, "first");
        Files.writeString(project.resolve("pom.xml"), "");
        Files.writeString(project.resolve("cli/pom.xml"), "");
        executable(
                project.resolve("rotorstream"),
                Files.readString(Path.of(System.getProperty("rotorstream.root"), "rotorstream")));
        Files.createSymbolicLink(temporary.resolve("link"), Path.of("my project/rotorstream"));
        java("17.0.2");
        executable(tools.resolve("mvn"), """
                #!/bin/sh
                echo build >>builds
                grep -q broken cli/src/main/Main.java && { echo '[ERROR] Main.java is broken'; exit 1; }
                mkdir -p cli/target/quick && touch cli/target/quick/cli.jar library.jar
                printf %s "$PWD/library.jar" >cli/target/quick/classpath
                """);
    }

    @Test
    void buildsOnceThenRunsWithTheArgumentsAsGiven() throws Exception {
        Process rival = launch("--help");
        Outcome first = run("replay", "a b.csv", "*");
        rival.waitFor();
        Outcome second = run();

        assertThat(first.out()).endsWith("[io.rotorstream.cli.Main][replay][a b.csv][*]");
        assertThat(first.status()).isEqualTo(2);
        assertThat(second.err()).isEmpty();
        assertThat(builds()).isEqualTo(1);
    }

    @Test
    void buildsAgainWhenASourceChangesOrALibraryIsGone() throws Exception {
        run();
        Files.writeString(source, "other");
        run();
        Files.delete(project.resolve("library.jar"));
        run();

        assertThat(builds()).isEqualTo(3);
    }

    @Test
    void onlyASmallReplayGoesWithoutTheOptimizingCompiler() throws Exception {
        Files.writeString(temporary.resolve("a fault.cfg"), "small");
        assertThat(run("replay", "a fault.cfg").out()).contains("TieredStopAtLevel");

        byte[] samples = new byte[3 << 20];
        new Random(1).nextBytes(samples);
        Files.write(temporary.resolve("a fault.dat"), samples);
        assertThat(run("replay", "a fault.cfg").out()).doesNotContain("TieredStopAtLevel");
    }

    @Test
    void aFailedBuildShowsMavensErrorsAndRunsNothing() throws Exception {
        run();
        Files.writeString(source, "broken");
        Outcome outcome = run();

        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err()).contains("[ERROR] Main.java is broken");
    }

    @Test
    void theLockOfABuildThatWasKilledIsTakenOver() throws Exception {
        Process ended = new ProcessBuilder("true").start();
        ended.waitFor();
        Path cache = Files.createDirectories(project.resolve("target/launcher"));
        Files.createSymbolicLink(cache.resolve("lock"), Path.of(Long.toString(ended.pid())));

        assertThat(run().out()).contains("io.rotorstream.cli.Main");
    }

    @Test
    void inTheArchiveItBuildsNothing() throws Exception {
        Files.delete(project.resolve("pom.xml"));
        assertThat(run().err()).contains("There is no lib beside");

        Files.createDirectory(temporary.resolve("lib"));
        assertThat(run("demo").out()).endsWith("my project/../lib/*][io.rotorstream.cli.Main][demo]");
        assertThat(project.resolve("builds")).doesNotExist();
    }

    @Test
    void anOldOrMissingJavaIsNamed() throws Exception {
        java("1.8.0_402");
        Outcome old = run();
        Files.delete(tools.resolve("java"));

        assertThat(List.of(old, run())).allSatisfy(outcome -> {
            assertThat(outcome.status()).isEqualTo(1);
            assertThat(outcome.err()).contains("needs JDK 17");
        });
    }

    private void java(String version) throws IOException {
        executable(tools.resolve("java"), """
                #!/bin/sh
                [ "$1" = -version ] && { echo 'openjdk version "VERSION" 2024-01-16' >&2; exit; }
                printf '[%s]' "$@"
                exit 2
                """.replace("VERSION", version));
    }

    private static void executable(Path file, String script) throws IOException {
        Files.setPosixFilePermissions(Files.writeString(file, script), PosixFilePermissions.fromString("rwx------"));
    }

    private Process launch(String... args) throws IOException {
        List<String> command = new ArrayList<>(List.of("./link"));
        command.addAll(List.of(args));
        var builder = new ProcessBuilder(command).directory(temporary.toFile());
        builder.environment().put("JAVA_HOME", tools.getParent().toString());
        builder.environment().put("TMPDIR", temporary.toString());
        builder.environment().merge("PATH", tools.toString(), (path, first) -> first + ":" + path);
        return builder.start();
    }

    private Outcome run(String... args) throws Exception {
        Process process = launch(args);
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Outcome(process.waitFor(), out, err);
    }

    private int builds() throws IOException {
        return Files.readAllLines(project.resolve("builds")).size();
    }
}
