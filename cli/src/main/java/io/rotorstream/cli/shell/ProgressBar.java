package io.rotorstream.cli.shell;

import java.time.Duration;
import java.util.function.LongSupplier;

/** Progress on standard error: a bar on a screen, elsewhere a plain line now and then. Any thread may update it. */
public final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 30;
    private static final Duration ON_SCREEN = Duration.ofMillis(100);
    private static final Duration IN_LOG = Duration.ofSeconds(10);

    private final Terminal terminal;
    private final String label;
    private final LongSupplier nanoTime;
    private long nextShown;
    private boolean closed;

    ProgressBar(Terminal terminal, String label, LongSupplier nanoTime) {
        this.terminal = terminal;
        this.label = label;
        this.nanoTime = nanoTime;
        this.nextShown = nanoTime.getAsLong() + (terminal.isInteractive() ? 0 : IN_LOG.toNanos());
    }

    /** Cheap enough to call for every frame. The fraction runs from 0 to 1. */
    public synchronized void update(double fraction) {
        long now = nanoTime.getAsLong();
        if (closed || now - nextShown < 0) {
            return;
        }
        int percent = Math.max(0, Math.min(100, (int) (100 * fraction)));
        if (terminal.isInteractive()) {
            int filled = percent * WIDTH / 100;
            terminal.status(label + " [" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + percent + "%");
            nextShown = now + ON_SCREEN.toNanos();
        } else {
            terminal.note(label + ": " + percent + "%");
            nextShown = now + IN_LOG.toNanos();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        terminal.clearStatus();
    }
}
