package io.rotorstream.formats.pcap;

import io.rotorstream.formats.pcap.IpLayer.Datagram;
import io.rotorstream.formats.pcap.PacketFile.Packet;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Reads a capture one packet at a time, and hands on what its flows carried. */
public final class PacketCapture {
    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int SYN = 0x02;
    private static final int MAX_TCP_FLOWS = 1 << 15;
    private static final int MAX_WAITING_BYTES = 32 << 20;

    /** Is told what each flow carried. */
    public interface Receiver {
        /** The next bytes of a TCP flow, or one UDP datagram. */
        void payload(Flow flow, ByteBuffer bytes);

        /** The capture lacks bytes of a TCP flow at this point. */
        void lost(Flow flow, long bytes);

        /** What follows on these ports is a new connection. */
        void reopened(Flow flow);
    }

    private final String name;
    private final PacketFile file;
    private final Receiver receiver;
    private final Consumer<String> warnings;
    private final IpLayer ip = new IpLayer();
    private final Map<Flow, TcpFlow> connections = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<Integer> unknownLinks = new HashSet<>();
    private int waitingBytes;

    /** @param in buffered; the caller closes it */
    public PacketCapture(String name, InputStream in, Receiver receiver, Consumer<String> warnings) {
        this.name = name;
        this.file = new PacketFile(name, in);
        this.receiver = receiver;
        this.warnings = warnings;
    }

    public static boolean recognizes(byte[] head) {
        return PacketFile.recognizes(head);
    }

    /** Reads one packet; false at the end, by when everything has been handed on. */
    public boolean advance() throws IOException {
        try {
            Packet packet = file.next();
            if (packet != null) {
                read(packet);
                return true;
            }
        } catch (EOFException e) {
            warnings.accept(name + ": the capture is cut short; its last packet is left out");
        }
        drainAll();
        return false;
    }

    private void read(Packet packet) {
        ByteBuffer bytes = packet.bytes();
        int offset = LinkLayer.ipOffset(packet.linkType(), bytes);
        if (offset == LinkLayer.UNKNOWN_LINK && unknownLinks.add(packet.linkType())) {
            warnings.accept(name + ": packets of link type " + packet.linkType()
                    + " are left out; Ethernet, loopback, raw IP and Linux cooked captures are read");
        }
        if (offset < 0 || offset > bytes.limit()) {
            return;
        }
        Datagram datagram = ip.read(bytes.slice(offset, bytes.limit() - offset));
        if (datagram == null) {
            return;
        }
        ByteBuffer segment = datagram.payload();
        if (datagram.protocol() == UDP && segment.limit() >= 8) {
            receiver.payload(flow(datagram), segment.position(8));
        } else if (datagram.protocol() == TCP && segment.limit() >= 20) {
            readTcp(flow(datagram), segment);
        }
    }

    private static Flow flow(Datagram datagram) {
        ByteBuffer ports = datagram.payload();
        return new Flow(datagram.protocol() == TCP, datagram.from(), ports.getChar(0), datagram.to(), ports.getChar(2));
    }

    private void readTcp(Flow flow, ByteBuffer segment) {
        int header = 4 * ((segment.get(12) & 0xFF) >> 4);
        boolean opens = (segment.get(13) & SYN) != 0;
        if (header < 20 || header > segment.limit() || (header == segment.limit() && !opens)) {
            return;
        }
        int sequence = segment.getInt(4) + (opens ? 1 : 0);
        TcpFlow connection = connections.get(flow);
        if (connection != null && opens && !connection.startsAt(sequence)) {
            drain(connection);
            receiver.reopened(flow);
            connection = null;
        }
        if (connection == null) {
            connection = new TcpFlow(flow, sequence, receiver);
            connections.put(flow, connection);
        }
        waitingBytes -= connection.waitingBytes();
        connection.accept(sequence, segment.slice(header, segment.limit() - header));
        waitingBytes += connection.waitingBytes();
        if (waitingBytes > MAX_WAITING_BYTES) {
            drainAll();
        }
        if (connections.size() > MAX_TCP_FLOWS) {
            Map.Entry<Flow, TcpFlow> quietest =
                    connections.entrySet().iterator().next();
            drain(quietest.getValue());
            connections.remove(quietest.getKey());
        }
    }

    private void drainAll() {
        connections.values().forEach(this::drain);
    }

    private void drain(TcpFlow connection) {
        waitingBytes -= connection.waitingBytes();
        connection.drain();
    }
}
