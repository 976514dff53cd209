package io.rotorstream.cli.shell;

import java.util.function.Consumer;

/** Warnings of one kind, of which there may be millions: shows the first few and counts them all. */
public final class LimitedWarnings implements Consumer<String> {
    private static final int SHOWN = 10;

    private final Terminal terminal;
    private long count;

    public LimitedWarnings(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void accept(String warning) {
        count++;
        if (count <= SHOWN) {
            terminal.warn(warning);
        } else if (count == SHOWN + 1) {
            terminal.warn("more of these are not shown");
        }
    }

    public long count() {
        return count;
    }
}
