package io.rotorstream.formats.recording;

import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.Rejection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** All that a recording gives. */
public record Readout(TimeBase timeBase, List<Frame> frames, List<Rejection> rejections, List<String> warnings) {
    public static Readout of(Path file, Fleet fleet) {
        List<String> warnings = new ArrayList<>();
        return of(Recording.open(file, fleet, warnings::add), warnings);
    }

    static Readout of(Recording recording, List<String> warnings) {
        try (recording) {
            Readout all = new Readout(recording.timeBase(), new ArrayList<>(), new ArrayList<>(), warnings);
            for (Entry entry = recording.next(); entry != null; entry = recording.next()) {
                if (entry instanceof Entry.Measured measured) {
                    all.frames.add(measured.frame());
                } else if (entry instanceof Entry.Rejected rejected) {
                    all.rejections.add(rejected.rejection());
                }
            }
            return all;
        }
    }

    public List<String> times() {
        return frames.stream().map(frame -> timeBase.format(frame.getTimeUs())).toList();
    }
}
