package io.rotorstream.cli.shell;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Standard output that, unlike {@code System.out}, throws when it cannot be written, and remembers why. */
final class ResultStream extends OutputStream {
    private final OutputStream target;
    private volatile @Nullable String failure;

    ResultStream(OutputStream target) {
        this.target = target;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            target.write(bytes, offset, length);
        } catch (IOException e) {
            failure = String.valueOf(e.getMessage());
            throw new IOException("Cannot write to standard output: " + e.getMessage(), e);
        }
    }

    boolean hasFailed() {
        return failure != null;
    }

    /** Java gives EPIPE only as the system's text for it. */
    boolean isReaderGone() {
        String reason = failure;
        return reason != null && reason.toLowerCase(Locale.ROOT).contains("pipe");
    }
}
