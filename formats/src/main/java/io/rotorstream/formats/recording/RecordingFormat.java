package io.rotorstream.formats.recording;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import java.util.ServiceLoader;
import java.util.function.Consumer;

/**
 * One kind of recording. To add one, name its public class in
 * {@code META-INF/services/io.rotorstream.formats.recording.RecordingFormat}, where the first to recognize a file gets it.
 */
public interface RecordingFormat {
    static RecordingFormat of(InputFile file) {
        for (RecordingFormat format :
                ServiceLoader.load(RecordingFormat.class, RecordingFormat.class.getClassLoader())) {
            if (format.recognizes(file)) {
                return format;
            }
        }
        throw new BadInputException(file + ": this is not a recording in a known format (CSV, C37.118, pcap, COMTRADE)."
                + " Unpack an archive first, and save a workbook as CSV");
    }

    /** Judges by {@link InputFile#head}, not by the file's name. */
    boolean recognizes(InputFile file);

    /** Frames are made with a {@link FrameConverter}. {@link Recording#open} marks them and checks their units. */
    Recording open(InputFile file, Fleet fleet, Consumer<String> warnings);

    /** What the file holds, as far as can be told without a fleet file. */
    Contents describe(InputFile file, Consumer<String> warnings);
}
