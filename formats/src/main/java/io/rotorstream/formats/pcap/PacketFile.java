package io.rotorstream.formats.pcap;

import io.rotorstream.formats.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The packets of a pcap or pcapng file, in either byte order. */
final class PacketFile {
    /** Four times the longest packet that tcpdump and Wireshark keep. */
    static final int MAX_PACKET_BYTES = 1 << 20;

    private static final int PCAP_MICROS = 0xA1B2C3D4;
    private static final int PCAP_NANOS = 0xA1B23C4D;
    private static final int SECTION_BLOCK = 0x0A0D0D0A;
    private static final int BYTE_ORDER_MARK = 0x1A2B3C4D;
    private static final int INTERFACE_BLOCK = 1;
    private static final int OLD_PACKET_BLOCK = 2;
    private static final int SIMPLE_PACKET_BLOCK = 3;
    private static final int PACKET_BLOCK = 6;
    private static final int MAX_INTERFACES = 1 << 16;

    record Packet(int linkType, ByteBuffer bytes) {}

    private final String name;
    private final InputStream in;
    private final List<Integer> linkTypes = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private boolean blocks;
    private long position;

    PacketFile(String name, InputStream in) {
        this.name = name;
        this.in = in;
    }

    static boolean recognizes(byte[] head) {
        if (head.length < 12) {
            return false;
        }
        ByteBuffer bytes = ByteBuffer.wrap(head);
        return isPcap(bytes.getInt(0))
                || isPcap(Integer.reverseBytes(bytes.getInt(0)))
                || (bytes.getInt(0) == SECTION_BLOCK && orderOf(bytes.getInt(8)) != null);
    }

    /**
     * Null at the end.
     *
     * @throws EOFException if the file ends within a packet
     */
    @Nullable
    Packet next() throws IOException {
        if (position == 0) {
            readFileHeader();
        }
        while (!atEnd()) {
            Packet packet = blocks ? readBlock(read(4).getInt()) : readRecord();
            if (packet != null) {
                return packet;
            }
        }
        return null;
    }

    private void readFileHeader() throws IOException {
        int magic = read(4).getInt();
        blocks = magic == SECTION_BLOCK;
        if (blocks) {
            readSection();
        } else {
            order = isPcap(magic) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
            linkTypes.add(read(20).getInt(16) & 0xFFFF);
        }
    }

    private Packet readRecord() throws IOException {
        return packet(0, read(read(16).getInt(8)));
    }

    private @Nullable Packet readBlock(int type) throws IOException {
        if (type == SECTION_BLOCK) {
            readSection();
            return null;
        }
        int length = checked(read(4).getInt(), leastLength(type));
        if (leastLength(type) == 12) {
            skip(length - 8);
            return null;
        }
        ByteBuffer body = read(length - 8);
        int room = length - leastLength(type);
        if (type == INTERFACE_BLOCK) {
            if (linkTypes.size() == MAX_INTERFACES) {
                throw damaged("there are more than " + MAX_INTERFACES + " interfaces");
            }
            linkTypes.add((int) body.getChar(0));
            return null;
        }
        if (type == SIMPLE_PACKET_BLOCK) {
            return packet(0, body.slice(4, (int) Math.min(room, Integer.toUnsignedLong(body.getInt(0)))));
        }
        int captured = body.getInt(12);
        if (captured < 0 || captured > room) {
            throw damaged("a packet is longer than its block");
        }
        return packet(type == PACKET_BLOCK ? body.getInt(0) : body.getChar(0), body.slice(20, captured));
    }

    private static int leastLength(int blockType) {
        return switch (blockType) {
            case INTERFACE_BLOCK -> 20;
            case SIMPLE_PACKET_BLOCK -> 16;
            case PACKET_BLOCK, OLD_PACKET_BLOCK -> 32;
            default -> 12;
        };
    }

    private void readSection() throws IOException {
        ByteBuffer head = read(8).order(ByteOrder.BIG_ENDIAN);
        ByteOrder marked = orderOf(head.getInt(4));
        if (marked == null) {
            throw damaged("a section has no byte-order mark");
        }
        order = marked;
        linkTypes.clear();
        skip(checked(head.order(order).getInt(0), 28) - 12);
    }

    private int checked(int blockLength, int least) {
        if (blockLength < least || blockLength % 4 != 0) {
            throw damaged("a block claims a length of " + Integer.toUnsignedString(blockLength) + " bytes");
        }
        return blockLength;
    }

    private Packet packet(int source, ByteBuffer bytes) {
        if (source < 0 || source >= linkTypes.size()) {
            throw damaged("a packet is from an interface that the file does not describe");
        }
        return new Packet(linkTypes.get(source), bytes.order(ByteOrder.BIG_ENDIAN));
    }

    private boolean atEnd() throws IOException {
        in.mark(1);
        boolean ended = in.read() < 0;
        in.reset();
        return ended;
    }

    private ByteBuffer read(int count) throws IOException {
        if (count < 0 || count > MAX_PACKET_BYTES) {
            throw damaged("a packet claims " + Integer.toUnsignedString(count) + " bytes, and the limit is "
                    + MAX_PACKET_BYTES);
        }
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new EOFException();
        }
        position += count;
        return ByteBuffer.wrap(bytes).order(order);
    }

    private void skip(int count) throws IOException {
        in.skipNBytes(count);
        position += count;
    }

    private BadInputException damaged(String cause) {
        return new BadInputException(name + ": the capture is damaged before byte " + position + ": " + cause);
    }

    private static boolean isPcap(int magic) {
        return magic == PCAP_MICROS || magic == PCAP_NANOS;
    }

    private static @Nullable ByteOrder orderOf(int mark) {
        if (mark == BYTE_ORDER_MARK) {
            return ByteOrder.BIG_ENDIAN;
        }
        return Integer.reverseBytes(mark) == BYTE_ORDER_MARK ? ByteOrder.LITTLE_ENDIAN : null;
    }
}
