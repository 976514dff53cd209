package io.rotorstream.formats.recording;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** What a recording's times count from, and so how they are written. */
public enum TimeBase {
    /** From an instant of the recording's own choosing. */
    SECONDS,
    /** From 1970. */
    UTC;

    private static final long MICROS = 1_000_000;
    private static final DateTimeFormatter WHOLE_SECONDS =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

    /** As {@code 12.016667} or {@code 2026-03-14T09:26:53.016667Z}. */
    public String format(long timeUs) {
        if (this == SECONDS) {
            return (timeUs < 0 ? "-" : "") + Math.abs(timeUs / MICROS) + fraction(Math.abs(timeUs % MICROS));
        }
        Instant second = Instant.ofEpochSecond(Math.floorDiv(timeUs, MICROS));
        return WHOLE_SECONDS.format(second) + fraction(Math.floorMod(timeUs, MICROS)) + "Z";
    }

    private static String fraction(long micros) {
        return "." + Long.toString(MICROS + micros).substring(1);
    }
}
