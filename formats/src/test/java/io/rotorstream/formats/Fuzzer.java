package io.rotorstream.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Seeded mutation fuzzing. The only outcomes allowed are a result or a {@link BadInputException}, in bounded memory; the
 * suite's timeout catches a hang. {@code -Dfuzz.scale=100} runs a hundred times as many rounds.
 */
public final class Fuzzer {
    private static final long MOST_ALLOCATED_BYTES = 256L << 20;
    private static final List<String> TOKENS = List.of(
            "\0",
            "\0\0\0\0",
            "\377\377\377\377",
            "\177\377\377\377",
            "\200\0",
            "\n",
            "\r",
            "\t",
            " ",
            ",",
            ";",
            "\"",
            "'",
            ":",
            "/",
            "-",
            ".",
            "[",
            "]",
            "{",
            "}",
            "&a ",
            "*a ",
            "!",
            "#",
            "%",
            "\\",
            "0",
            "-1",
            "1e999",
            "1e-999999999",
            "NaN",
            "2147483648",
            "99999999999999999999",
            "\357\273\277",
            "\360\237\230\200");

    /** Reads the bytes to their end. */
    public interface Parser {
        void parse(byte[] input) throws IOException;
    }

    private Fuzzer() {}

    public static void run(byte[] sample, int rounds, Parser parser) throws IOException {
        parser.parse(sample);
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        for (int seed = 0; seed < rounds * Integer.getInteger("fuzz.scale", 1); seed++) {
            byte[] input = mutated(sample, seed);
            long before = thread.getCurrentThreadAllocatedBytes();
            try {
                parser.parse(input);
            } catch (BadInputException refusal) {
                assertThat(refusal.getMessage())
                        .as("the message for seed %d", seed)
                        .isNotBlank();
            } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError crash) {
                throw new AssertionError("crashed on Fuzzer.mutated(sample, " + seed + ")", crash);
            }
            assertThat(thread.getCurrentThreadAllocatedBytes() - before)
                    .as("bytes allocated for seed %d", seed)
                    .isLessThan(MOST_ALLOCATED_BYTES);
        }
    }

    /** The sample with one to four changes, the same for the same seed. */
    public static byte[] mutated(byte[] sample, long seed) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        byte[] bytes = sample;
        for (int changes = 1 + random.nextInt(4); changes > 0 && bytes.length > 0; changes--) {
            bytes = changed(bytes, random);
        }
        return bytes;
    }

    private static byte[] changed(byte[] bytes, Random random) {
        // Headers matter most, so half of the changes fall near the start.
        int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(bytes.length, 400));
        int length = 1 + random.nextInt(random.nextBoolean() ? 4 : 200);
        int from = random.nextInt(bytes.length);
        byte[] token = TOKENS.get(random.nextInt(TOKENS.size())).getBytes(ISO_8859_1);
        return switch (random.nextInt(9)) {
            case 0 -> spliced(bytes, at, 1, new byte[] {(byte) (bytes[at] ^ (1 << random.nextInt(8)))});
            case 1 -> spliced(bytes, at, 1, new byte[] {(byte) random.nextInt(256)});
            case 2 -> spliced(bytes, at, 1, new byte[] {(byte) ('0' + random.nextInt(10))});
            case 3 -> spliced(bytes, at, token.length, token);
            case 4 -> spliced(bytes, at, 0, token);
            case 5 -> spliced(bytes, at, length, new byte[0]);
            case 6 -> spliced(bytes, at, 0, Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + length)));
            case 7 ->
                spliced(
                        bytes,
                        at,
                        0,
                        new String(token, ISO_8859_1).repeat(20 * length).getBytes(ISO_8859_1));
            default -> Arrays.copyOf(bytes, from);
        };
    }

    private static byte[] spliced(byte[] bytes, int at, int removed, byte[] inserted) {
        int resume = Math.min(bytes.length, at + removed);
        ByteArrayOutputStream result = new ByteArrayOutputStream();
        result.write(bytes, 0, at);
        result.writeBytes(inserted);
        result.write(bytes, resume, bytes.length - resume);
        return result.toByteArray();
    }
}
