package io.rotorstream.operators;

import io.rotorstream.schemas.Rejection;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Why a frame gave no estimate. */
enum RejectionReason {
    UNDECODABLE,
    UNKNOWN_GENERATOR,
    RETIRED,
    DUPLICATE,
    LATE,
    STRAY_TIMESTAMP,
    ESTIMATOR_FAILURE;

    /** No frame is longer. A rejection keeps no more, so that it always fits a Kafka message itself. */
    static final int MAX_RECORD_BYTES = 16 * 1024;

    private static final int MAX_TEXT_CHARS = 1000;

    @SuppressWarnings("NullAway") // The generated constructor does not say that the time may be null.
    Rejection of(String generator, @Nullable Long timeUs, String detail, byte[] record) {
        ByteBuffer kept = ByteBuffer.wrap(Arrays.copyOf(record, Math.min(record.length, MAX_RECORD_BYTES)));
        return new Rejection(clipped(generator), timeUs, name().toLowerCase(Locale.ROOT), clipped(detail), kept);
    }

    private static String clipped(String text) {
        return text.length() <= MAX_TEXT_CHARS ? text : text.substring(0, MAX_TEXT_CHARS) + "...";
    }
}
