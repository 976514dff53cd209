package io.rotorstream.formats.recording;

import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.Rejection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** All that a reader gave. */
public record Harvest(List<Frame> frames, List<Rejection> rejections, List<String> warnings) {
    public static Harvest empty() {
        return new Harvest(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    /** Goes to the format itself, so that test-bench values are not refused for their size. */
    public static Harvest of(Path file, Fleet fleet) {
        Harvest harvest = empty();
        InputFile input = new InputFile(file);
        try (Recording recording = RecordingFormat.of(input).open(input, fleet, harvest.warnings::add)) {
            for (Entry entry = recording.next(); entry != null; entry = recording.next()) {
                harvest.add(entry);
            }
        }
        return harvest;
    }

    /** Describes and reads a file, for a fuzzer. */
    public static void exercise(Path file, Fleet fleet) {
        Contents.of(file, warning -> {})
                .devices()
                .forEach(device -> device.timeline().gaps());
        of(file, fleet);
    }

    public void add(Entry entry) {
        if (entry instanceof Entry.Measured measured) {
            frames.add(measured.frame());
        } else {
            rejections.add(((Entry.Rejected) entry).rejection());
        }
    }

    public List<Long> times() {
        return frames.stream().map(Frame::getTimeUs).toList();
    }
}
