package io.rotorstream.formats.recording;

import io.rotorstream.formats.fleet.Fleet;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A file of measurements, read once from start to end. Trouble with a single row gives an {@link Entry.Rejected};
 * trouble with the whole file throws a {@link io.rotorstream.formats.BadInputException}, from any method.
 */
public interface Recording extends AutoCloseable {
    /**
     * Opens a file of any supported format, gzipped or not, in the file's own order. Its frames are marked historical,
     * and it is refused if they are evidently in the wrong units.
     *
     * @param warnings is given whole messages for the user, now and while reading
     */
    static Recording open(Path file, Fleet fleet, Consumer<String> warnings) {
        InputFile input = new InputFile(file);
        return new CheckedRecording(input, RecordingFormat.of(input).open(input, fleet, warnings), fleet, warnings);
    }

    TimeBase timeBase();

    /** Null at the end. */
    @Nullable
    Entry next();

    /** The share read so far, from 0 to 1. */
    double progress();

    /**
     * Reads and closes this recording, and gives its entries by time, then generator, sorted on disk where they are
     * many. The order of the frames does not depend on the file's: of two for one instant, the fuller comes first.
     *
     * @param reading is told this recording's progress meanwhile
     */
    default Recording sortedByTime(DoubleConsumer reading) {
        return SortedRecording.of(this, reading, SortedRecording.RUN_BYTES);
    }

    @Override
    void close();
}
