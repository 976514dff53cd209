package io.rotorstream.formats.comtrade;

import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.InputFile;
import io.rotorstream.formats.recording.Recording;
import io.rotorstream.formats.recording.RecordingFormat;
import java.util.function.Consumer;

/** A COMTRADE record, given by its .cfg, its .dat or its .cff file. */
public final class ComtradeFormat implements RecordingFormat {
    @Override
    public boolean recognizes(InputFile file) {
        return RecordFiles.recognizes(file);
    }

    @Override
    public Recording open(InputFile file, Fleet fleet, Consumer<String> warnings) {
        return new ComtradeRecording(new RecordFiles(file, fleet.text(), warnings), fleet, warnings);
    }

    @Override
    public Contents describe(InputFile file, Consumer<String> warnings) {
        return ComtradeSurvey.contents(file, warnings);
    }
}
