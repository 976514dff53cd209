package io.rotorstream.formats.comtrade;

import io.rotorstream.formats.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Lines of bounded length, one character a byte. It reads no further than a line's end, where binary data may start. */
final class ByteLines {
    static final int MAX_LINE_BYTES = 1 << 20;

    private final String file;
    private final InputStream in;
    private byte[] line = new byte[256];
    private long number;

    /** @param in buffered */
    ByteLines(String file, InputStream in) {
        this.file = file;
        this.in = in;
    }

    /** Null at the end. */
    @Nullable
    String next() throws IOException {
        int next = in.read();
        if (next < 0) {
            return null;
        }
        number++;
        int length = 0;
        for (; next >= 0 && next != '\n' && next != '\r'; next = in.read()) {
            if (length == MAX_LINE_BYTES) {
                throw new BadInputException(
                        file + ", line " + number + ": it is longer than the limit of " + MAX_LINE_BYTES + " bytes");
            }
            line = length < line.length ? line : Arrays.copyOf(line, 2 * length);
            line[length++] = (byte) next;
        }
        if (next == '\r') {
            in.mark(1);
            if (in.read() != '\n') {
                in.reset();
            }
        }
        return new String(line, 0, length, StandardCharsets.ISO_8859_1);
    }

    /** That of the last line read, from 1. */
    long number() {
        return number;
    }
}
