package io.rotorstream.formats.fleet;

import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a recording's text may leave open. These hold for a whole file, so no generator has its own.
 *
 * @param encoding the name of a charset
 */
public record TextSettings(
        @Nullable String encoding, @Nullable DecimalMark decimalMark) implements Serializable {
    public static final TextSettings NONE = new TextSettings(null, null);

    /** What stands between a number's whole part and its fraction. */
    public enum DecimalMark {
        POINT,
        COMMA
    }

    public Optional<Charset> charset() {
        return Optional.ofNullable(encoding).map(Charset::forName);
    }
}
