package io.rotorstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rotorstream.cli.shell.StopRequest;
import io.rotorstream.cli.shell.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;

/** A command run in this process, with its output captured. Arguments may be paths or numbers. */
public final class Invocation implements AutoCloseable {
    private final OutputStream out;
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final StopRequest stop = StopRequest.manual();
    private final CompletableFuture<Integer> status;

    private Invocation(OutputStream out, Object... args) {
        this.out = out;
        String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
        status = CompletableFuture.supplyAsync(
                () -> Main.run(new Terminal(out, err, 0, stop), words), task -> new Thread(task, "command").start());
    }

    /** Runs a command to its end. */
    public static Invocation run(Object... args) {
        var invocation = start(args);
        invocation.status();
        return invocation;
    }

    /** Starts a command that runs until it is interrupted or closed. */
    public static Invocation start(Object... args) {
        return new Invocation(new ByteArrayOutputStream(), args);
    }

    /** Starts a command whose standard output is not captured. */
    public static Invocation writingTo(OutputStream out, Object... args) {
        return new Invocation(out, args);
    }

    /** Waits for the command's end. */
    public int status() {
        return status.join();
    }

    /** Presses Ctrl-C, and returns the exit status. */
    public int interrupt() {
        stop.request();
        return status();
    }

    public String out() {
        return ((ByteArrayOutputStream) out).toString(UTF_8);
    }

    public String err() {
        return err.toString(UTF_8);
    }

    @Override
    public void close() {
        interrupt();
    }
}
