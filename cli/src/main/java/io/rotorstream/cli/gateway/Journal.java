package io.rotorstream.cli.gateway;

import io.rotorstream.cli.shell.Terminal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;

/** Dated lines about one subject, for a process that runs unattended. A trouble that lasts is repeated once a minute. */
final class Journal {
    private static final Duration REPEAT = Duration.ofMinutes(1);
    private static final int MOST_TROUBLES = 100;

    private final Terminal terminal;
    private final String subject;
    private final Map<String, Long> quietUntil = new HashMap<>();

    Journal(Terminal terminal, String subject) {
        this.terminal = terminal;
        this.subject = subject;
    }

    void note(String text) {
        terminal.note(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + subject + ": " + text);
    }

    /** For a trouble that its text identifies. */
    void warn(String text) {
        warn(text, text);
    }

    synchronized void warn(String trouble, String text) {
        long now = System.nanoTime();
        if (!isQuiet(trouble, now)) {
            quietUntil.keySet().removeIf(other -> !isQuiet(other, now));
            if (quietUntil.size() < MOST_TROUBLES) {
                quietUntil.put(trouble, now + REPEAT.toNanos());
                note("warning: " + text);
            }
        }
    }

    /** Says that a trouble is over, and lets its return be told at once. */
    synchronized void mended(String trouble, String text) {
        quietUntil.remove(trouble);
        note(text);
    }

    private boolean isQuiet(String trouble, long now) {
        return quietUntil.getOrDefault(trouble, now) - now > 0;
    }
}
