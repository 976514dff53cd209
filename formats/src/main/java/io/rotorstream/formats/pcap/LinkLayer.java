package io.rotorstream.formats.pcap;

import java.nio.ByteBuffer;
import java.util.Set;

/** Finds the IP packet behind a link's header. The numbers are tcpdump's LINKTYPE values. */
final class LinkLayer {
    static final int NOT_IP = -1;
    static final int UNKNOWN_LINK = -2;
    private static final Set<Integer> VLAN_TAGS = Set.of(0x8100, 0x88A8, 0x9100);
    private static final Set<Integer> IP_TYPES = Set.of(0x0800, 0x86DD);

    private LinkLayer() {}

    static int ipOffset(int linkType, ByteBuffer packet) {
        return switch (linkType) {
            case 0, 108 -> 4; // BSD loopback
            case 1 -> afterEtherType(packet, 12, 14); // Ethernet
            case 12, 14, 101, 228, 229 -> 0; // raw IP
            case 113 -> afterEtherType(packet, 14, 16); // Linux "any"
            case 276 -> afterEtherType(packet, 0, 20); // Linux "any", version 2
            default -> UNKNOWN_LINK;
        };
    }

    private static int afterEtherType(ByteBuffer packet, int typeAt, int headerBytes) {
        int at = typeAt;
        for (int payload = headerBytes; payload <= packet.limit(); payload += 4) {
            int type = packet.getChar(at);
            if (!VLAN_TAGS.contains(type)) {
                return IP_TYPES.contains(type) ? payload : NOT_IP;
            }
            at = payload + 2;
        }
        return NOT_IP;
    }
}
