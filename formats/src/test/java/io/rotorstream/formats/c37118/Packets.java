package io.rotorstream.formats.c37118;

import static io.rotorstream.formats.c37118.Device.join;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Builds packets, and the capture files that hold them. The addresses are those set aside for documentation. */
final class Packets {
    static final int TCP = 6;
    static final int UDP = 17;
    static final int RAW_IP = 101;

    private Packets() {}

    static byte[] udp(int fromPort, byte[] payload) {
        ByteBuffer header = ByteBuffer.allocate(8);
        header.putChar((char) fromPort).putChar((char) 50_000).putChar((char) (8 + payload.length));
        return join(header.array(), payload);
    }

    static byte[] tcp(int fromPort, int sequence, boolean syn, byte[] payload) {
        ByteBuffer header = ByteBuffer.allocate(20);
        header.putChar((char) fromPort).putChar((char) 50_000).putInt(sequence).putInt(0);
        header.put((byte) 0x50).put((byte) (syn ? 0x12 : 0x10)).putChar((char) 0xFFFF);
        return join(header.array(), payload);
    }

    static byte[] ip4(int protocol, byte[] payload) {
        return ip4(protocol, 0, false, payload);
    }

    static byte[] ip4(int protocol, int offset, boolean more, byte[] payload) {
        ByteBuffer header = ByteBuffer.allocate(20);
        header.putChar((char) 0x4500).putChar((char) (20 + payload.length)).putChar((char) 1);
        header.putChar((char) (offset / 8 | (more ? 0x2000 : 0)));
        header.put((byte) 64).put((byte) protocol).putChar((char) 0).put(hex("c0000201c0000202"));
        return join(header.array(), payload);
    }

    static byte[] ip6(int protocol, byte[] payload) {
        ByteBuffer header = ByteBuffer.allocate(40);
        header.putInt(0x60000000).putChar((char) payload.length);
        header.put((byte) protocol).put((byte) 64);
        header.put(hex("20010db8" + "0".repeat(23) + "1")).put(hex("20010db8" + "0".repeat(23) + "2"));
        return join(header.array(), payload);
    }

    static byte[] pcap(ByteOrder order, int linkType, List<byte[]> packets) {
        ByteBuffer file = room(packets).order(order);
        file.putInt(0xA1B2C3D4).putChar((char) 2).putChar((char) 4).putLong(0);
        file.putInt(1 << 18).putInt(linkType);
        packets.forEach(packet ->
                file.putLong(0).putInt(packet.length).putInt(packet.length).put(packet));
        return Arrays.copyOf(file.array(), file.position());
    }

    static byte[] pcap(List<byte[]> ipPackets) {
        return pcap(ByteOrder.LITTLE_ENDIAN, RAW_IP, ipPackets);
    }

    static byte[] pcapng(ByteOrder order, int linkType, List<byte[]> packets) {
        ByteBuffer file = room(packets).order(order);
        file.putInt(0x0A0D0D0A).putInt(28).putInt(0x1A2B3C4D);
        file.putChar((char) 1).putChar((char) 0).putLong(-1).putInt(28);
        file.putInt(1).putInt(20).putChar((char) linkType).putChar((char) 0);
        file.putInt(0).putInt(20);
        file.putInt(4).putInt(16).putInt(0).putInt(16); // a name resolution block, to be passed over
        for (byte[] packet : packets) {
            int padded = (packet.length + 3) & ~3;
            file.putInt(6).putInt(32 + padded).putInt(0).putLong(0);
            file.putInt(packet.length).putInt(packet.length);
            file.put(Arrays.copyOf(packet, padded)).putInt(32 + padded);
        }
        return Arrays.copyOf(file.array(), file.position());
    }

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits);
    }

    private static ByteBuffer room(List<byte[]> packets) {
        return ByteBuffer.allocate(
                64 + packets.stream().mapToInt(packet -> packet.length + 36).sum());
    }
}
