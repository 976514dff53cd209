package io.rotorstream.formats.pcap;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reads IPv4 and IPv6, and joins fragments: a long configuration sent by UDP comes in several. */
final class IpLayer {
    private static final int MAX_DATAGRAM_BYTES = 0xFFFF;
    private static final int MAX_INCOMPLETE = 64;
    private static final int HOP_OPTIONS = 0;
    private static final int ROUTING = 43;
    private static final int FRAGMENT = 44;
    private static final int DESTINATION_OPTIONS = 60;

    record Datagram(String from, String to, int protocol, ByteBuffer payload) {}

    private record Identity(String from, String to, int protocol, int id) {}

    private static final class Incomplete {
        final byte[] bytes = new byte[MAX_DATAGRAM_BYTES];
        final BitSet present = new BitSet();
        int length = Integer.MAX_VALUE;
    }

    private final Map<Identity, Incomplete> incomplete = new LinkedHashMap<>();

    /** Null for what is no IP packet, or only part of a datagram. */
    @Nullable
    Datagram read(ByteBuffer packet) {
        int version = packet.limit() < 20 ? 0 : (packet.get(0) & 0xFF) >> 4;
        if (version == 4) {
            return readVersion4(packet);
        }
        return version == 6 && packet.limit() >= 40 ? readVersion6(packet) : null;
    }

    private @Nullable Datagram readVersion4(ByteBuffer packet) {
        int header = 4 * (packet.get(0) & 0x0F);
        int end = end(packet, packet.getChar(2), 0);
        if (header < 20 || header > end) {
            return null;
        }
        Datagram part = new Datagram(
                dotted(packet, 12), dotted(packet, 16), packet.get(9) & 0xFF, packet.slice(header, end - header));
        int fragment = packet.getChar(6);
        return joined(part, packet.getChar(4), 8 * (fragment & 0x1FFF), (fragment & 0x2000) != 0);
    }

    private @Nullable Datagram readVersion6(ByteBuffer packet) {
        int end = end(packet, packet.getChar(4), 40);
        int protocol = packet.get(6) & 0xFF;
        int at = 40;
        while ((protocol == HOP_OPTIONS || protocol == ROUTING || protocol == DESTINATION_OPTIONS) && at + 8 <= end) {
            protocol = packet.get(at) & 0xFF;
            at += 8 + 8 * (packet.get(at + 1) & 0xFF);
        }
        if (at + 8 > end) {
            return null;
        }
        String from = bracketed(packet, 8);
        String to = bracketed(packet, 24);
        if (protocol != FRAGMENT) {
            return new Datagram(from, to, protocol, packet.slice(at, end - at));
        }
        Datagram part = new Datagram(from, to, packet.get(at) & 0xFF, packet.slice(at + 8, end - at - 8));
        int fragment = packet.getChar(at + 2);
        return joined(part, packet.getInt(at + 4), fragment & ~7, (fragment & 1) != 0);
    }

    /** Ethernet pads short packets, and a network card that cuts up segments itself leaves the length at zero. */
    private static int end(ByteBuffer packet, int statedLength, int uncounted) {
        return statedLength == 0 ? packet.limit() : Math.min(packet.limit(), statedLength + uncounted);
    }

    private @Nullable Datagram joined(Datagram part, int id, int offset, boolean more) {
        if (offset == 0 && !more) {
            return part;
        }
        int end = offset + part.payload().limit();
        if (end > MAX_DATAGRAM_BYTES) {
            return null;
        }
        Identity identity = new Identity(part.from(), part.to(), part.protocol(), id);
        Incomplete whole = incomplete.computeIfAbsent(identity, unused -> new Incomplete());
        part.payload().get(0, whole.bytes, offset, end - offset);
        whole.present.set(offset, end);
        whole.length = more ? whole.length : end;
        if (whole.present.nextClearBit(0) >= whole.length) {
            incomplete.remove(identity);
            return new Datagram(part.from(), part.to(), part.protocol(), ByteBuffer.wrap(whole.bytes, 0, whole.length));
        }
        if (incomplete.size() > MAX_INCOMPLETE) {
            incomplete.remove(incomplete.keySet().iterator().next());
        }
        return null;
    }

    private static String dotted(ByteBuffer packet, int at) {
        int address = packet.getInt(at);
        return (address >>> 24) + "." + (address >> 16 & 0xFF) + "." + (address >> 8 & 0xFF) + "." + (address & 0xFF);
    }

    private static String bracketed(ByteBuffer packet, int at) {
        StringJoiner groups = new StringJoiner(":", "[", "]");
        for (int i = 0; i < 16; i += 2) {
            groups.add(Integer.toHexString(packet.getChar(at + i)));
        }
        return groups.toString();
    }
}
