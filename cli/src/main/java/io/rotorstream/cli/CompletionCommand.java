package io.rotorstream.cli;

import io.rotorstream.cli.shell.Terminal;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code rotorstream completion}. */
@Command(
        name = "completion",
        description = "Print a script that makes Tab complete commands and options in bash and zsh.",
        footer = "%nTo use it: source <(rotorstream completion)")
final class CompletionCommand implements Callable<Void> {
    @Spec
    CommandSpec spec;

    private final Terminal terminal;

    CompletionCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public @Nullable Void call() throws IOException {
        terminal.out().write(AutoComplete.bash(spec.root().name(), spec.root().commandLine()));
        return null;
    }
}
