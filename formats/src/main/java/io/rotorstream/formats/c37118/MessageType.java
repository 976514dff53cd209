package io.rotorstream.formats.c37118;

/** What a message holds. */
public enum MessageType {
    DATA(0),
    HEADER(1),
    /** What a device could send, which is not the layout of its data. */
    CONFIGURATION_1(2),
    CONFIGURATION_2(3),
    COMMAND(4),
    CONFIGURATION_3(5);

    final int code;

    MessageType(int code) {
        this.code = code;
    }
}
