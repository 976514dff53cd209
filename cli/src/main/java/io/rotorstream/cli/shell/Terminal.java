package io.rotorstream.cli.shell;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/**
 * A command's surroundings. Results go to standard output; notes, warnings and progress to standard error. Any thread
 * may write lines.
 */
public final class Terminal {
    private static final String ERASE_LINE = "\r\033[K";

    private final ResultStream results;
    private final Writer out;
    private final PrintStream err;
    private final int columns;
    private final StopRequest stopRequest;
    private volatile String status = "";

    /** The columns are the width of the screen behind {@code err}, or 0 if it is a file or a pipe. */
    public Terminal(OutputStream out, OutputStream err, int columns, StopRequest stopRequest) {
        this.results = new ResultStream(out);
        this.out = new BufferedWriter(new OutputStreamWriter(results, StandardCharsets.UTF_8), 1 << 16);
        this.err = new PrintStream(err, true, StandardCharsets.UTF_8);
        this.columns = columns;
        this.stopRequest = stopRequest;
    }

    /** Java cannot tell whether standard error is a screen, so the launcher passes its width as a property. */
    public static Terminal ofProcess() {
        var terminal = new Terminal(
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                Integer.getInteger("rotorstream.columns", 0),
                StopRequest.fromSignals());
        // Ctrl-C may end the process under a status line. No lock: its holder may be stuck on a full pipe.
        Runtime.getRuntime().addShutdownHook(new Thread(terminal::eraseStatus, "status"));
        return terminal;
    }

    /**
     * Standard output in UTF-8, for data in a format with its own escaping. It is flushed when the command ends, and
     * closing it only flushes it.
     */
    public Writer out() {
        return new FilterWriter(out) {
            @Override
            public void close() throws IOException {
                flush();
            }
        };
    }

    /** Writes lines of a result that people read, at once. */
    public synchronized void result(String text) throws IOException {
        eraseStatus();
        out.write(printable(text) + "\n");
        out.flush();
        err.print(status);
    }

    public synchronized void note(String text) {
        eraseStatus();
        err.print(printable(text) + "\n" + status);
    }

    public void warn(String text) {
        note("warning: " + text);
    }

    public void error(String text) {
        note("error: " + text);
    }

    /** Whether standard error is a screen, on which {@link #status} shows. */
    public boolean isInteractive() {
        return columns > 0;
    }

    /** Shows a line below all others, in place of the last such line. Does nothing unless on a screen. */
    public synchronized void status(String text) {
        if (isInteractive()) {
            String line = printable(text).replaceAll("[\n\t]", " ");
            status = line.substring(0, Math.min(line.length(), columns - 1));
            err.print(ERASE_LINE + status);
        }
    }

    public synchronized void clearStatus() {
        eraseStatus();
        status = "";
    }

    /** Starts a progress bar. Close it to take it away. */
    public ProgressBar progress(String label) {
        return new ProgressBar(this, label, System::nanoTime);
    }

    /**
     * From now on Ctrl-C asks the command to stop, and the command must heed that. Without this call it ends the
     * process at once, as a second Ctrl-C always does.
     */
    public StopRequest catchInterrupt() {
        stopRequest.listen();
        return stopRequest;
    }

    /** Whether standard output is a pipe whose reader has left, as {@code head} does. That is no failure. */
    public boolean isReaderGone() {
        return results.isReaderGone();
    }

    /** Sends on what was written to {@link #out}. */
    public void flush() throws IOException {
        if (!results.hasFailed()) {
            out.flush();
        }
    }

    private void eraseStatus() {
        if (!status.isEmpty()) {
            err.print(ERASE_LINE);
        }
    }

    /** Spells out the characters by which a name in a file could move the cursor or reorder a line. */
    private static String printable(String text) {
        var safe = new StringBuilder(text.length());
        for (char c : text.replace("\r\n", "\n").toCharArray()) {
            boolean control = Character.isISOControl(c) && c != '\n' && c != '\t';
            boolean bidirectional = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
            if (control || bidirectional) {
                safe.append("\\u%04x".formatted((int) c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }
}
