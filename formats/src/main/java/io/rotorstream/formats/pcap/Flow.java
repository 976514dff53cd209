package io.rotorstream.formats.pcap;

/** One direction of a TCP connection, or the UDP datagrams from one port to another. */
public record Flow(boolean tcp, String fromHost, int fromPort, String toHost, int toPort) {
    @Override
    public String toString() {
        return (tcp ? "TCP " : "UDP ") + fromHost + ":" + fromPort + " to " + toHost + ":" + toPort;
    }
}
