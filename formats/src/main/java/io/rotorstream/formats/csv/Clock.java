package io.rotorstream.formats.csv;

import io.rotorstream.formats.recording.TimeBase;

/** One way of writing times. */
interface Clock {
    TimeBase timeBase();

    /** Throws a {@link Doubt} where only the user can say what the text means. */
    long micros(String text) throws UnreadableException;

    /** Ends the reading of the whole file. Its message names the setting that would settle the matter. */
    final class Doubt extends RuntimeException {
        private static final long serialVersionUID = 1;

        Doubt(String message) {
            super(message);
        }
    }
}
