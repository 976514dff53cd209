package io.rotorstream.formats.csv;

import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.InputFile;
import io.rotorstream.formats.recording.Recording;
import io.rotorstream.formats.recording.RecordingFormat;
import io.rotorstream.formats.text.Encodings;
import java.util.function.Consumer;

/** Tables of text. It takes any text at all, so it is registered last. */
public final class CsvFormat implements RecordingFormat {
    private static final int JUDGED_CHARACTERS = 1000;

    /** For the service loader. */
    public CsvFormat() {}

    @Override
    public boolean recognizes(InputFile file) {
        byte[] head = file.head();
        String text = new String(head, Encodings.marked(head).orElse(Encodings.WESTERN));
        long controls = text.chars()
                .limit(JUDGED_CHARACTERS)
                .filter(c -> c < ' ' && !Character.isWhitespace(c))
                .count();
        return controls <= 1 + Math.min(text.length(), JUDGED_CHARACTERS) / 100;
    }

    @Override
    public Recording open(InputFile file, Fleet fleet, Consumer<String> warnings) {
        return new CsvRecording(file, fleet, warnings);
    }

    @Override
    public Contents describe(InputFile file, Consumer<String> warnings) {
        return CsvContents.of(file, warnings);
    }
}
