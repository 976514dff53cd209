package io.rotorstream.formats.c37118;

import static io.rotorstream.formats.c37118.Device.join;
import static io.rotorstream.formats.c37118.Device.timesOf;
import static io.rotorstream.formats.c37118.Packets.TCP;
import static io.rotorstream.formats.c37118.Packets.UDP;
import static io.rotorstream.formats.c37118.Packets.hex;
import static io.rotorstream.formats.c37118.Packets.ip4;
import static io.rotorstream.formats.c37118.Packets.pcap;
import static io.rotorstream.formats.c37118.Packets.tcp;
import static io.rotorstream.formats.c37118.Packets.udp;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.c37118.Configuration.Format;
import io.rotorstream.formats.c37118.Configuration.PhasorChannel;
import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.Harvest;
import io.rotorstream.formats.recording.SourcedFleet;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureFormatTest {
    private static final byte[] NOTHING = new byte[0];
    private static final int PORT = 4712;

    /** So that sequence numbers wrap within the tests. */
    private static final int FIRST_SEQUENCE = -1000;

    private final Device device = Device.plain();
    private final byte[] stream = join(device.cfg2(), device.data(0, 100));

    @TempDir
    Path folder;

    private Harvest read(byte[] content) throws IOException {
        return Harvest.of(Files.write(folder.resolve("capture"), content), SourcedFleet.of(Device.SOURCE));
    }

    /** The SYN, and the stream in segments of 100 bytes. */
    private static List<byte[]> connection(int port, int firstSequence, byte[] bytes) {
        List<byte[]> packets = new ArrayList<>(List.of(ip4(TCP, tcp(port, firstSequence - 1, true, NOTHING))));
        for (int at = 0; at < bytes.length; at += 100) {
            byte[] part = Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + 100));
            packets.add(ip4(TCP, tcp(port, firstSequence + at, false, part)));
        }
        return packets;
    }

    @Test
    void aRawStreamMayStartInMidFrameAndHoldDamage() throws IOException {
        byte[] damaged = device.data(50);
        damaged[20] ^= 1;
        byte[] tail = Arrays.copyOfRange(damaged, 30, damaged.length);
        Harvest out = read(join(tail, device.data(0, 50), damaged, device.cfg2(), device.data(51)));
        assertThat(out.frames()).hasSize(51);
        assertThat(out.rejections()).hasSize(2);
        assertThat(out.warnings()).singleElement().asString().contains((tail.length + damaged.length) + " damaged");
    }

    @ParameterizedTest
    @CsvSource({
        "0, 02000000, false",
        "1, 0000000000000000000000000800, false",
        "1, 00000000000000000000000088a800018100000286dd, true",
        "101, '', true",
        "113, 00000000000000000000000000000800, false",
        "276, 86dd000000000000000000000000000000000000, true"
    })
    void linkTypesByteOrdersAndBothFileKindsAreRead(int linkType, String header, boolean version6) throws IOException {
        byte[] segment = tcp(PORT, 1, false, stream);
        byte[] padding = new byte[6];
        List<byte[]> packets =
                List.of(join(hex(header), version6 ? Packets.ip6(TCP, segment) : ip4(TCP, segment), padding));
        for (ByteOrder order : List.of(BIG_ENDIAN, LITTLE_ENDIAN)) {
            for (byte[] file : List.of(pcap(order, linkType, packets), Packets.pcapng(order, linkType, packets))) {
                Harvest out = read(file);
                assertThat(out.times()).isEqualTo(timesOf(0, 100));
                assertThat(out.warnings()).isEmpty();
            }
        }
    }

    @Test
    void reorderedRepeatedAndOverlappingSegmentsGiveEachFrameOnce() throws IOException {
        List<byte[]> packets = connection(PORT, FIRST_SEQUENCE, stream);
        packets.addAll(List.copyOf(packets.subList(0, 20)));
        packets.add(ip4(TCP, tcp(PORT, FIRST_SEQUENCE + 950, false, Arrays.copyOfRange(stream, 950, 1333))));
        Collections.shuffle(packets.subList(1, packets.size()), new Random(1));
        Harvest out = read(pcap(packets));
        assertThat(out.times()).isEqualTo(timesOf(0, 100));
        assertThat(out.rejections()).isEmpty();
    }

    @Test
    void aSegmentMissingFromTheCaptureCostsOnlyItsFrames() throws IOException {
        List<byte[]> packets = connection(PORT, FIRST_SEQUENCE, stream);
        packets.remove(20);
        Harvest out = read(pcap(packets));
        assertThat(out.times()).hasSizeBetween(96, 97).isSorted();
        assertThat(out.rejections()).hasSize(1);
    }

    @Test
    void connectionsWithOneIdcodeKeepTheirOwnLayoutsAmongOtherTraffic() throws IOException {
        Device swapped = Device.with(Format.POLAR_FLOAT, PhasorChannel.amperes("I1"), PhasorChannel.volts("V1"));
        byte[] noise = new byte[20_000];
        new Random(1).nextBytes(noise);
        List<byte[]> packets = connection(PORT, FIRST_SEQUENCE, stream);
        packets.addAll(10, connection(PORT + 1, 5, join(swapped.cfg2(), swapped.data(100, 150))));
        packets.addAll(30, connection(443, 5, noise));
        packets.addAll(connection(PORT, 77, join(swapped.cfg2(), swapped.data(150, 160))));
        Harvest out = read(pcap(packets));
        assertThat(out.times()).containsExactlyInAnyOrderElementsOf(timesOf(0, 160));
        assertThat(out.frames()).allSatisfy(FrameValuesTest::assertUsual);
        assertThat(out.warnings()).isEmpty();
    }

    @Test
    void aFragmentedDatagramIsJoined() throws IOException {
        byte[] datagram = udp(PORT, device.cfg2());
        Harvest out = read(pcap(List.of(
                ip4(UDP, 160, false, Arrays.copyOfRange(datagram, 160, datagram.length)),
                ip4(UDP, 0, true, Arrays.copyOf(datagram, 160)),
                ip4(UDP, udp(PORT, device.data(0))))));
        assertThat(out.times()).isEqualTo(timesOf(0, 1));
    }

    @Test
    void udpDataUseTheConfigurationThatTheirHostSentByTcp() throws IOException {
        List<byte[]> packets = connection(PORT, 1, device.cfg2());
        packets.add(ip4(UDP, udp(PORT + 1, device.data(0, 3))));
        assertThat(read(pcap(packets)).times()).isEqualTo(timesOf(0, 3));
    }

    @Test
    void aCaptureThatIsCutShortGivesWhatItHas() throws IOException {
        byte[] whole = pcap(connection(PORT, 1, stream));
        Harvest out = read(Arrays.copyOf(whole, whole.length - 5));
        assertThat(out.frames()).hasSizeBetween(96, 99);
        assertThat(out.warnings()).anyMatch(warning -> warning.contains("cut short"));
    }

    @Test
    void capturesThatGiveNoFrameSayWhy() {
        byte[] oversized = pcap(connection(PORT, 1, stream));
        ByteBuffer.wrap(oversized).order(LITTLE_ENDIAN).putInt(32, Integer.MAX_VALUE);
        assertRefused(oversized, "the limit is 1048576");
        assertRefused(device.data(0, 10), "Start capturing before the client connects");
        assertRefused(pcap(connection(80, 1, new byte[500])), "no C37.118 data");
        Device other = Device.with(Format.POLAR_FLOAT, PhasorChannel.volts("V1"), PhasorChannel.amperes("IA"));
        assertRefused(join(other.cfg2(), other.data(0)), "there is no channel \"I1\"");
    }

    private void assertRefused(byte[] content, String cause) {
        assertThatThrownBy(() -> read(content))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(folder.resolve("capture").toString())
                .hasMessageContaining(cause);
    }

    @Test
    void describesItsChannelsGapsAndSourceLines() throws IOException {
        Path file = Files.write(folder.resolve("capture"), join(stream, device.data(110, 120)));
        Contents.Device pmu = Contents.of(file, warning -> {}).devices().get(0);
        assertThat(pmu.channels().get(0)).isEqualTo(new Contents.Channel("V1", "V", "voltage phasor, at first 11778"));
        assertThat(pmu.timeline().rate()).isEqualTo(50);
        assertThat(pmu.timeline().gaps()).singleElement().matches(gap -> gap.missing() == 10);
        assertThat(String.join("\n", pmu.suggestion())).contains("pmu: UNIT", "voltage: V1", "current: I1");
    }
}
