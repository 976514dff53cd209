package io.rotorstream.cli;

import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.BadInputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Turns what a command throws into a message and an exit status: 2 for the user's mistakes, 1 for trouble in the
 * surroundings. Only what is neither, and so a defect, is shown with its stack trace.
 */
final class Failures {
    private final Terminal terminal;
    private final BooleanSupplier verbose;

    Failures(Terminal terminal, BooleanSupplier verbose) {
        this.terminal = terminal;
        this.verbose = verbose;
    }

    int wrongCall(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        if (command.getParent() == null
                && command.getParseResult().originalArgs().isEmpty()) {
            terminal.note(command.getUsageMessage(CommandLine.Help.Ansi.OFF).stripTrailing());
            return ExitCode.USAGE;
        }
        terminal.error(messageOf(mistake));
        if (mistake instanceof UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            terminal.note("Did you mean " + unmatched.getSuggestions().get(0) + "?");
        }
        terminal.note("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.USAGE;
    }

    int report(Throwable failure) {
        terminal.clearStatus();
        if (terminal.isReaderGone()) {
            return ExitCode.OK;
        }
        // Flink and the executors wrap what was thrown, so the whole chain is searched, the user's mistakes first.
        List<Throwable> chain = chainOf(failure);
        for (Throwable cause : chain) {
            if (cause instanceof BadInputException
                    || cause instanceof FileNotFoundException
                    || cause instanceof InvalidPathException) {
                return show(messageOf(cause), failure, ExitCode.USAGE);
            }
            if (cause instanceof FileSystemException mistake) {
                return show(describe(mistake), failure, ExitCode.USAGE);
            }
        }
        for (Throwable cause : chain) {
            if (cause instanceof OutOfMemoryError) {
                return show("Out of memory. Give Java more, as in JAVA_OPTS=-Xmx8g.", failure, ExitCode.SOFTWARE);
            }
            if (cause instanceof IOException) {
                return show(messageOf(cause), failure, ExitCode.SOFTWARE);
            }
            if (cause instanceof KafkaException) {
                return show("Kafka: " + messageOf(chain.get(chain.size() - 1)), failure, ExitCode.SOFTWARE);
            }
        }
        terminal.error("This is a defect in Rotorstream. Please report it with the following.\n" + traceOf(failure));
        return ExitCode.SOFTWARE;
    }

    private int show(String message, Throwable failure, int status) {
        terminal.error(verbose.getAsBoolean() ? message + "\n" + traceOf(failure) : message);
        return status;
    }

    private static String describe(FileSystemException mistake) {
        String reason;
        if (mistake instanceof NoSuchFileException) {
            reason = "no such file or directory";
        } else if (mistake instanceof AccessDeniedException) {
            reason = "permission denied";
        } else if (mistake instanceof FileAlreadyExistsException) {
            reason = "a file of that name is in the way";
        } else if (mistake instanceof NotDirectoryException) {
            reason = "not a directory";
        } else {
            reason = "cannot be used";
        }
        return mistake.getFile() + ": " + Objects.requireNonNullElse(mistake.getReason(), reason);
    }

    private static List<Throwable> chainOf(Throwable failure) {
        List<Throwable> chain = new ArrayList<>();
        for (Throwable cause = failure; cause != null && !chain.contains(cause); cause = cause.getCause()) {
            chain.add(cause);
        }
        return chain;
    }

    private static String messageOf(Throwable failure) {
        return Objects.requireNonNullElse(
                failure.getMessage(), failure.getClass().getSimpleName());
    }

    private static String traceOf(Throwable failure) {
        var trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        return trace.toString().stripTrailing();
    }
}
