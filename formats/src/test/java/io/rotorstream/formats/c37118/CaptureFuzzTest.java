package io.rotorstream.formats.c37118;

import static io.rotorstream.formats.c37118.Device.join;
import static io.rotorstream.formats.c37118.Packets.TCP;
import static io.rotorstream.formats.c37118.Packets.UDP;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.rotorstream.formats.Fuzzer;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.recording.Harvest;
import io.rotorstream.formats.recording.SourcedFleet;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaptureFuzzTest {
    private static final int ROUNDS = 200;
    private static final Fleet FLEET = SourcedFleet.of(Device.SOURCE);

    private final Device device = Device.plain();
    private final byte[] stream = join(device.cfg2(), device.data(0, 10));

    @TempDir
    Path folder;

    private void read(byte[] bytes) throws IOException {
        Harvest.exercise(Files.write(folder.resolve("capture"), bytes), FLEET);
    }

    @Test
    void rawStreams() throws IOException {
        Fuzzer.run(stream, ROUNDS, this::read);
    }

    @Test
    void packetCaptures() throws IOException {
        byte[] datagram = Packets.udp(1, stream);
        List<byte[]> packets = List.of(
                Packets.ip6(TCP, Packets.tcp(1, 0, true, new byte[0])),
                Packets.ip4(UDP, 16, false, Arrays.copyOfRange(datagram, 16, 100)),
                Packets.ip4(UDP, 0, true, Arrays.copyOf(datagram, 16)),
                Packets.ip6(44, join(Packets.hex("1100000100000001"), Arrays.copyOf(datagram, 16))),
                Packets.ip6(TCP, Packets.tcp(1, 1, false, stream)));
        Fuzzer.run(Packets.pcap(packets), ROUNDS, this::read);
        List<byte[]> framed = packets.stream()
                .map(packet -> join(Packets.hex("00".repeat(12) + "810000010800"), packet))
                .toList();
        Fuzzer.run(Packets.pcapng(ByteOrder.BIG_ENDIAN, 1, framed), ROUNDS, this::read);
    }

    /** The checksum would stop nearly every mutation at the door, so here it is made right again. */
    @Test
    void messagesWithRightChecksums() throws IOException {
        for (byte[] sample :
                List.of(device.cfg2(), device.encoder.configuration3(0).get(0), device.data(0))) {
            MessageType type = new Message(sample).type();
            Fuzzer.run(Arrays.copyOfRange(sample, 6, sample.length - 2), ROUNDS, mutated -> {
                ByteBuffer rest =
                        ByteBuffer.wrap(Arrays.copyOf(mutated, Math.max(8, Math.min(mutated.length, 60_000))));
                byte[] message = MessageEncoder.message(type, 7, rest.getInt(), rest.getInt(), rest);
                byte[] bytes = join(stream, message, device.data(10, 12));
                assertThatNoException().isThrownBy(() -> {
                    StreamDecoder decoder = new StreamDecoder("pdc", FLEET.units(), entry -> {}, warning -> {});
                    new MessageSplitter(decoder::accept).feed(ByteBuffer.wrap(bytes));
                    decoder.finish();
                });
                read(bytes);
            });
        }
    }
}
