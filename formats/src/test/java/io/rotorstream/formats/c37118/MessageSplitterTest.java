package io.rotorstream.formats.c37118;

import static io.rotorstream.formats.c37118.Device.join;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MessageSplitterTest {
    private final Device device = Device.plain();
    private final List<Message> messages = new ArrayList<>();
    private final MessageSplitter splitter = new MessageSplitter(messages::add);

    @Test
    void theChecksumIsCrcCcittWithItsPublishedCheckValue() {
        assertThat((int) Crc.of("123456789".getBytes(US_ASCII), 9)).isEqualTo(0x29B1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 44, 1460, 100_000})
    void messagesMayStraddleAndShareSegments(int segment) {
        byte[] stream = join(device.cfg2(), device.data(0, 500));
        for (int at = 0; at < stream.length; at += segment) {
            splitter.feed(ByteBuffer.wrap(stream, at, Math.min(segment, stream.length - at)));
        }
        assertThat(messages).hasSize(501);
        assertThat(splitter.skippedBytes()).isZero();
    }

    @Test
    void anyFlippedBitCostsOnlyItsOwnMessageAndDelaysNoOther() {
        int size = device.data(0).length;
        for (int bit = 0; bit < 8 * size; bit++) {
            byte[] damaged = device.data(1);
            damaged[bit / 8] ^= (byte) (1 << bit % 8);
            messages.clear();
            splitter.feed(ByteBuffer.wrap(join(device.data(0), damaged)));
            splitter.feed(ByteBuffer.wrap(device.data(2)));
            assertThat(messages).as("bit %d", bit).hasSize(2);
        }
        assertThat(splitter.damagedStretches()).isEqualTo(8L * size);
        assertThat(splitter.skippedBytes()).isEqualTo(8L * size * size);
    }

    @Test
    void everyMessageIsFoundAmongStrayBytes() {
        Random random = new Random(1);
        long strayBytes = 0;
        for (int frame = 0; frame < 1000; frame++) {
            byte[] stray = new byte[random.nextInt(300)];
            random.nextBytes(stray);
            strayBytes += stray.length;
            splitter.feed(ByteBuffer.wrap(join(stray, device.data(frame))));
        }
        assertThat(messages).hasSize(1000);
        assertThat(splitter.skippedBytes()).isEqualTo(strayBytes);
    }

    @Test
    void aCutOffMessageIsCountedAtTheEnd() {
        splitter.feed(ByteBuffer.wrap(Arrays.copyOf(device.data(0), 20)));
        assertThat(splitter.skippedBytes()).isZero();
        splitter.flush();
        assertThat(splitter.skippedBytes()).isEqualTo(20);
    }

    /** Checking each of these starts the plain way would take some 3e10 steps. */
    @Test
    void megabytesOfFalseStartsAreSkipped() {
        ByteBuffer starts = ByteBuffer.allocate(2 << 20);
        while (starts.hasRemaining()) {
            starts.putInt(0xAA01FFF0);
        }
        splitter.feed(starts.flip());
        splitter.feed(ByteBuffer.wrap(device.data(0)));
        assertThat(messages).hasSize(1);
    }

    @Test
    void commandsComeBackAsSent() {
        for (Command command : Command.values()) {
            splitter.feed(ByteBuffer.wrap(MessageEncoder.command(65_000, command, Device.START_US)));
            assertThat(Command.in(messages.get(command.ordinal()))).contains(command);
        }
        assertThat(messages).allMatch(message -> message.streamId() == 65_000);
        assertThat(Command.in(new Message(device.data(0)))).isEmpty();
    }
}
