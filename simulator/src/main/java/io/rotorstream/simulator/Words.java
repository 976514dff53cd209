package io.rotorstream.simulator;

import java.math.BigDecimal;
import java.math.MathContext;

/** Phrases that the events' descriptions share. */
final class Words {
    private Words() {}

    /** To four figures. */
    static String number(double value) {
        return exact(Double.isFinite(value) ? new BigDecimal(value, new MathContext(4)).doubleValue() : value);
    }

    static String exact(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }

    /** The end of a sentence, with the event's length if it has one. */
    static String lasting(Event event) {
        return event.end() == Event.NEVER ? "." : " for " + number(event.end() - event.start()) + " s.";
    }
}
