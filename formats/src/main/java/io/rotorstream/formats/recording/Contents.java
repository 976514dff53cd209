package io.rotorstream.formats.recording;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a recording holds.
 *
 * @param format such as "COMTRADE 1999, binary"
 * @param notes anything else worth knowing about the whole file, a sentence each
 * @param zoned false where dates state no zone, and the timelines hold them as if they were UTC
 */
public record Contents(String format, List<String> notes, TimeBase timeBase, boolean zoned, List<Device> devices) {
    public static Contents of(Path file, Consumer<String> warnings) {
        InputFile input = new InputFile(file);
        return RecordingFormat.of(input).describe(input, warnings);
    }

    /**
     * One PMU, recorder or generator.
     *
     * @param suggestion lines to put under its generator in the fleet file, as {@code FleetFile.lines} makes them
     */
    public record Device(String name, List<Channel> channels, Timeline timeline, List<String> suggestion) {}

    /**
     * One channel or column.
     *
     * @param unit empty where the file states none
     * @param description such as "voltage phasor", or a typical value
     */
    public record Channel(String name, String unit, String description) {}
}
