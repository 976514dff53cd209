package io.rotorstream.formats.text;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers for people to read: no exponent, no trailing zeros, and the same in every locale. */
public final class Decimals {
    private Decimals() {}

    /** With every digit needed to read the same number back. */
    public static String exact(double value) {
        return rounded(value, 0);
    }

    public static String rounded(double value, int significantDigits) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        return BigDecimal.valueOf(value)
                .round(new MathContext(significantDigits))
                .stripTrailingZeros()
                .toPlainString();
    }
}
