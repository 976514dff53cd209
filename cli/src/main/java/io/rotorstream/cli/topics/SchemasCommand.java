package io.rotorstream.cli.topics;

import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.schemas.WriterSchemas;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code rotorstream schemas}. */
@Command(
        name = "schemas",
        description = "Write the topics' Avro schemas, so that an earlier release can read this one's.")
public final class SchemasCommand implements Callable<Void> {
    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Is added to. Name it in the readers' variable ROTORSTREAM_SCHEMAS.")
    Path directory;

    private final Terminal terminal;

    SchemasCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public @Nullable Void call() throws IOException {
        for (Path file : WriterSchemas.writeInto(directory)) {
            terminal.result(file.toString());
        }
        return null;
    }
}
