package io.rotorstream.formats.c37118;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** What a client may ask of a PMU or concentrator. */
public enum Command {
    STOP(1),
    START(2),
    SEND_HEADER(3),
    SEND_CONFIGURATION_1(4),
    SEND_CONFIGURATION_2(5),
    SEND_CONFIGURATION_3(6);

    final int code;

    Command(int code) {
        this.code = code;
    }

    /** The command in a message, unless it is another kind of message or a vendor's own command. */
    public static Optional<Command> in(Message message) {
        ByteBuffer body = message.body();
        if (message.type() != MessageType.COMMAND || body.remaining() < Short.BYTES) {
            return Optional.empty();
        }
        int sent = body.getChar();
        return Arrays.stream(values()).filter(command -> command.code == sent).findFirst();
    }
}
