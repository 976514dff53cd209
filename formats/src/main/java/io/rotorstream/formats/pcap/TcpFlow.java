package io.rotorstream.formats.pcap;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;

/** Puts one direction's segments in order, and passes each byte on once. */
final class TcpFlow {
    /** A segment that this many have overtaken is taken to be missing from the capture. */
    private static final int MAX_WAITING_SEGMENTS = 1024;

    private final Flow flow;
    private final PacketCapture.Receiver receiver;
    private final int firstSequence;

    /** By position, which counts from the first byte and so does not wrap as sequence numbers do. */
    private final TreeMap<Long, ByteBuffer> waiting = new TreeMap<>();

    private long next;
    private int waitingBytes;

    TcpFlow(Flow flow, int firstSequence, PacketCapture.Receiver receiver) {
        this.flow = flow;
        this.firstSequence = firstSequence;
        this.receiver = receiver;
    }

    boolean startsAt(int sequence) {
        return sequence == firstSequence;
    }

    int waitingBytes() {
        return waitingBytes;
    }

    void accept(int sequence, ByteBuffer payload) {
        int ahead = sequence - firstSequence - (int) next;
        ByteBuffer known = waiting.get(next + ahead);
        if (payload.limit() > (known == null ? 0 : known.limit())) {
            ByteBuffer copy = ByteBuffer.allocate(payload.limit()).put(payload).flip();
            waiting.put(next + ahead, copy);
            waitingBytes += copy.limit() - (known == null ? 0 : known.limit());
        }
        deliver();
        if (waiting.size() > MAX_WAITING_SEGMENTS) {
            skipHole();
        }
    }

    /** Passes on all that waits, holes or not. */
    void drain() {
        while (!waiting.isEmpty()) {
            skipHole();
        }
    }

    private void skipHole() {
        receiver.lost(flow, waiting.firstKey() - next);
        next = waiting.firstKey();
        deliver();
    }

    private void deliver() {
        while (!waiting.isEmpty() && waiting.firstKey() <= next) {
            Map.Entry<Long, ByteBuffer> first = waiting.pollFirstEntry();
            ByteBuffer segment = first.getValue();
            waitingBytes -= segment.limit();
            long seen = next - first.getKey();
            if (seen < segment.limit()) {
                next += segment.limit() - seen;
                receiver.payload(flow, segment.position((int) seen));
            }
        }
    }
}
