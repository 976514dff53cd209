package io.rotorstream.formats.c37118;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Cuts the bytes of one connection into messages, however they were split up on the way. After damage it goes on at
 * the next message with a right checksum. Its time is linear in the input and its memory is bounded, whatever comes.
 */
public final class MessageSplitter {
    private static final int PIECE_BYTES = 8192;

    /** How far back to look for a good message behind a false start. Longer ones soon fill any claimed size. */
    private static final int LOOK_BACK_BYTES = 2048;

    private static final int INCOMPLETE = 0;
    private static final int NO_MESSAGE = -1;

    private final Consumer<Message> receiver;
    private byte[] bytes = new byte[256];

    /** The running CRC before each byte, which makes any candidate's check a matter of constant time. */
    private char[] crcBefore = new char[bytes.length + 1];

    private int start;
    private int end;
    private int lastStreamId = -1;
    private boolean skipping;
    private long skippedBytes;
    private long damagedStretches;

    public MessageSplitter(Consumer<Message> receiver) {
        this.receiver = receiver;
    }

    /** Takes all that remains in the buffer and hands on each message that it completes. */
    public void feed(ByteBuffer input) {
        while (input.hasRemaining()) {
            int count = Math.min(input.remaining(), PIECE_BYTES);
            append(input, count);
            split(0);
            // A damaged size would otherwise hold up the stream until as many as 64 KiB had come.
            for (int good = goodMessageAhead(count); good > 0; good = goodMessageAhead(count)) {
                split(good);
            }
        }
    }

    /** Says that what is pending will not be continued: at the end of a file or datagram, or at a hole in a stream. */
    public void flush() {
        split(end);
    }

    /** Bytes that belonged to no good message. */
    long skippedBytes() {
        return skippedBytes;
    }

    /** Runs of skipped bytes; each is one or more damaged messages, or stray bytes. */
    public long damagedStretches() {
        return damagedStretches;
    }

    private void append(ByteBuffer input, int count) {
        if (end + count > bytes.length) {
            int pending = end - start;
            int capacity = Math.max(bytes.length, 2 * (pending + count));
            bytes = Arrays.copyOfRange(bytes, start, start + capacity);
            crcBefore = Arrays.copyOfRange(crcBefore, start, start + capacity + 1);
            start = 0;
            end = pending;
        }
        input.get(bytes, end, count);
        for (int last = end + count; end < last; end++) {
            crcBefore[end + 1] = Crc.update(crcBefore[end], bytes[end]);
        }
    }

    /** Hands on whole messages, and waits for the rest of an incomplete one unless it starts before the index. */
    private void split(int giveUpBefore) {
        while (start < end) {
            int size = sizeAt(start);
            if (size > 0) {
                Message message = new Message(Arrays.copyOfRange(bytes, start, start + size));
                start += size;
                skipping = false;
                lastStreamId = message.streamId();
                receiver.accept(message);
            } else if (size == INCOMPLETE && start >= giveUpBefore) {
                return;
            } else {
                damagedStretches += skipping ? 0 : 1;
                skipping = true;
                skippedBytes++;
                start++;
            }
        }
    }

    /** Asking for the stream's id too keeps a chance pattern inside a long message from passing for one. */
    private int goodMessageAhead(int newBytes) {
        for (int at = Math.max(start + 1, end - newBytes - LOOK_BACK_BYTES); at < end; at++) {
            if (sizeAt(at) > 0 && (lastStreamId < 0 || wordAt(at + 4) == lastStreamId)) {
                return at;
            }
        }
        return 0;
    }

    private int sizeAt(int at) {
        if ((bytes[at] & 0xFF) != Message.SYNC) {
            return NO_MESSAGE;
        }
        if (end - at < 4) {
            return INCOMPLETE;
        }
        int size = wordAt(at + 2);
        if (!Message.opensWith(bytes[at], bytes[at + 1]) || size < Message.MIN_BYTES) {
            return NO_MESSAGE;
        }
        if (end - at < size) {
            return INCOMPLETE;
        }
        // A message followed by its own checksum has a CRC of zero.
        return Crc.between(crcBefore[at], crcBefore[at + size], size) == 0 ? size : NO_MESSAGE;
    }

    private int wordAt(int at) {
        return (bytes[at] & 0xFF) << 8 | (bytes[at + 1] & 0xFF);
    }
}
