package io.rotorstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
    @Test
    void theVersionIsThatOfTheBuild() {
        Invocation version = Invocation.run("--version");

        assertThat(version.status()).isZero();
        assertThat(version.out()).matches("rotorstream \\d+\\.\\d+\\.\\d+\\S*\\R");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void bashCompletesCommandsOptionsAndFilters(@TempDir Path directory) throws Exception {
        Files.writeString(
                directory.resolve("script"), Invocation.run("completion").out());
        Process bash = new ProcessBuilder("bash", "-c", """
                source ./script
                tab() {
                    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"
                    _complete_rotorstream
                    echo "${COMPREPLY[*]}"
                }
                tab rotorstream repl
                tab rotorstream run --skip
                tab rotorstream replay --filter aickf-u
                """)
                .directory(directory.toFile())
                .start();

        assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8).lines())
                .containsExactly("replay", "--skip-backlog", "aickf-uci");
    }
}
