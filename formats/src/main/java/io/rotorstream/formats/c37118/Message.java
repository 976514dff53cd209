package io.rotorstream.formats.c37118;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** One whole message whose checksum is right. */
public final class Message {
    static final int SYNC = 0xAA;
    static final int HEAD_BYTES = 14;
    static final int MIN_BYTES = HEAD_BYTES + 2;
    static final int MAX_BYTES = 0xFFFF;
    private static final MessageType[] TYPES = MessageType.values();

    private final ByteBuffer bytes;

    Message(byte[] bytes) {
        this.bytes = ByteBuffer.wrap(bytes);
    }

    /** Whether two bytes can open a message: a known type, of the 2005 or the 2011 version. */
    static boolean opensWith(byte first, byte second) {
        int version = second & 0x0F;
        return (first & 0xFF) == SYNC && (second & 0xFF) >> 4 < TYPES.length && (version == 1 || version == 2);
    }

    public MessageType type() {
        return TYPES[bytes.get(1) >> 4];
    }

    /** IDCODE, which need not be the id of any PMU in the stream. */
    public int streamId() {
        return bytes.getChar(4);
    }

    /** SOC: seconds since 1970, unsigned. */
    long second() {
        return Integer.toUnsignedLong(bytes.getInt(6));
    }

    long secondUs() {
        return second() * 1_000_000;
    }

    /** The top byte of FRACSEC: leap second flags and time quality. */
    int timeFlags() {
        return bytes.get(10) & 0xFF;
    }

    /** The rest of FRACSEC, in counts of the configuration's time base. */
    int fraction() {
        return bytes.getInt(10) & 0xFFFFFF;
    }

    int size() {
        return bytes.capacity();
    }

    /** The head, which is enough to find the message again. */
    byte[] head() {
        return Arrays.copyOf(bytes.array(), HEAD_BYTES);
    }

    ByteBuffer body() {
        return bytes.slice(HEAD_BYTES, size() - MIN_BYTES);
    }
}
