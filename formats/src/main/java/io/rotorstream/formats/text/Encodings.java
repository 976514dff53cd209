package io.rotorstream.formats.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Tells a text's encoding from its first bytes. */
public final class Encodings {
    /** What text that is no Unicode is most often in. Taking it is a guess, which the user must hear of. */
    public static final Charset WESTERN = Charset.forName("windows-1252");

    /** UTF-32LE comes first because its mark begins like that of UTF-16LE. */
    private static final List<Charset> UNICODE =
            List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE, UTF_8);

    private Encodings() {}

    /** The encoding that a byte-order mark states, or that zero bytes between the letters show. */
    public static Optional<Charset> marked(byte[] head) {
        for (Charset charset : UNICODE) {
            byte[] mark = "\uFEFF".getBytes(charset);
            if (Arrays.equals(mark, 0, mark.length, head, 0, Math.min(mark.length, head.length))) {
                return Optional.of(charset);
            }
        }
        int pairs = Math.min(head.length, 1024) / 2;
        int[] zeros = new int[2];
        for (int i = 0; i < 2 * pairs; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (2 * Math.max(zeros[0], zeros[1]) > pairs && 10 * Math.min(zeros[0], zeros[1]) < pairs) {
            return Optional.of(zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE);
        }
        return Optional.empty();
    }

    /** The marked encoding, or else UTF-8 where the bytes are that. They may end in mid-character. */
    public static Optional<Charset> unicode(byte[] head) {
        return marked(head).or(() -> {
            boolean malformed = UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), false)
                    .isError();
            return malformed ? Optional.empty() : Optional.of(UTF_8);
        });
    }
}
