package io.rotorstream.cli.shell;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads an option's time, as seconds or as a date and time with its zone, into microseconds. */
public final class DataTime implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
        try {
            if (text.matches("-?\\d+(\\.\\d*)?")) {
                return new BigDecimal(text)
                        .movePointRight(6)
                        .setScale(0, RoundingMode.HALF_EVEN)
                        .longValueExact();
            }
            Instant time = OffsetDateTime.parse(text.replace(' ', 'T')).toInstant();
            return Math.addExact(Math.multiplyExact(time.getEpochSecond(), 1_000_000), time.getNano() / 1000);
        } catch (DateTimeParseException | ArithmeticException e) {
            throw new TypeConversionException("'" + text + "' is neither seconds nor a date and time with its zone,"
                    + " as 2026-03-14T09:26:53Z or 2026-03-14T10:26:53+01:00");
        }
    }
}
