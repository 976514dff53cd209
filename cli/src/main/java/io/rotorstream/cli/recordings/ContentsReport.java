package io.rotorstream.cli.recordings;

import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.Contents.Channel;
import io.rotorstream.formats.recording.Contents.Device;
import io.rotorstream.formats.recording.Timeline;
import io.rotorstream.formats.recording.Timeline.Gap;
import io.rotorstream.formats.text.Decimals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** A recording's contents as text for a person. */
final class ContentsReport {
    private static final int LONGEST_GAPS_SHOWN = 5;

    private final Contents contents;
    private final List<String> lines = new ArrayList<>();
    private List<Channel> shownChannels = List.of();

    private ContentsReport(Contents contents) {
        this.contents = contents;
    }

    static String of(Contents contents) {
        ContentsReport report = new ContentsReport(contents);
        report.lines.add(contents.format());
        report.lines.addAll(contents.notes());
        if (!contents.zoned()) {
            report.lines.add("The times state no zone. Give it in the fleet file, as defaults: {zone: Europe/Berlin}.");
        }
        contents.devices().forEach(report::describe);
        return String.join("\n", report.lines);
    }

    private void describe(Device device) {
        lines.add("");
        if (!device.name().isEmpty()) {
            lines.add(device.name());
        }
        describe(device.timeline());
        describe(device.channels());
        if (!device.suggestion().isEmpty()) {
            lines.add("  Suggested for its generator in the fleet file (check the channels and units):");
            device.suggestion().forEach(line -> lines.add("    " + line));
        }
    }

    private void describe(Timeline timeline) {
        if (timeline.count() == 0) {
            lines.add("  No data.");
            return;
        }
        String rate = timeline.rate() > 0 ? ", " + Decimals.rounded(timeline.rate(), 5) + " a second" : "";
        String repeats = timeline.repeats() > 0 ? "; repeated: " + timeline.repeats() : "";
        lines.add("  Times:    " + timeline.count() + rate + repeats);
        lines.add("  Span:     " + span(timeline.firstUs(), timeline.lastUs()));
        List<Gap> gaps = timeline.gaps();
        long missing = gaps.stream().mapToLong(Gap::missing).sum();
        lines.add("  Gaps:     "
                + (gaps.isEmpty() ? "none" : gaps.size() + ", with " + missing + " missing; the longest:"));
        gaps.stream()
                .sorted(Comparator.comparingLong(gap -> gap.fromUs() - gap.toUs()))
                .limit(LONGEST_GAPS_SHOWN)
                .forEach(gap -> lines.add("    " + span(gap.fromUs(), gap.toUs())));
    }

    private void describe(List<Channel> channels) {
        if (!channels.isEmpty() && channels.equals(shownChannels)) {
            lines.add("  Channels: as above");
            return;
        }
        shownChannels = channels;
        lines.add("  Channels: " + channels.size());
        String layout = "    %-" + width(channels, Channel::name) + "s  %-" + width(channels, Channel::unit) + "s  %s";
        channels.forEach(channel -> lines.add(layout.formatted(channel.name(), channel.unit(), channel.description())
                .stripTrailing()));
    }

    private static int width(List<Channel> channels, Function<Channel, String> part) {
        return channels.stream().map(part).mapToInt(String::length).reduce(1, Math::max);
    }

    private String span(long fromUs, long toUs) {
        return time(fromUs) + " to " + time(toUs) + " (" + Decimals.rounded((double) (toUs - fromUs) / 1e6, 6) + " s)";
    }

    private String time(long timeUs) {
        String time = contents.timeBase().format(timeUs);
        return contents.zoned() ? time : time.replace("Z", "");
    }
}
