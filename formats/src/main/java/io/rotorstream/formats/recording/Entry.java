package io.rotorstream.formats.recording;

import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.Rejection;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One thing that a recording holds: a frame, or something that should have been one. */
public sealed interface Entry {
    /** A frame in per unit, at the machine's terminals. */
    record Measured(Frame frame) implements Entry {}

    /** A row or a stretch of bytes that gave no frame. */
    record Rejected(Rejection rejection) implements Entry {}

    /**
     * Something that could not be read.
     *
     * @param generator empty where it is not known
     * @param detail the place and the cause, as "line 7: v_pu is not a number"
     */
    static Entry undecodable(String generator, @Nullable Long timeUs, String detail, byte[] record) {
        return rejected("undecodable", generator, timeUs, detail, record);
    }

    /** A frame of a generator that the fleet lacks. */
    static Entry unknownGenerator(String generator, @Nullable Long timeUs, String detail, byte[] record) {
        return rejected("unknown_generator", generator, timeUs, detail, record);
    }

    private static Entry rejected(
            String reason, String generator, @Nullable Long timeUs, String detail, byte[] record) {
        Rejection rejection = new Rejection();
        rejection.setGenerator(generator);
        rejection.setReason(reason);
        rejection.setDetail(detail);
        rejection.setRecord(ByteBuffer.wrap(record));
        if (timeUs != null) {
            rejection.setTimeUs(timeUs);
        }
        return new Rejected(rejection);
    }
}
