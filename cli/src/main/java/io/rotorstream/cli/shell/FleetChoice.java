package io.rotorstream.cli.shell;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.formats.kafka.FleetFollower;
import io.rotorstream.formats.kafka.FleetRecords;
import io.rotorstream.formats.kafka.FleetTopic;
import io.rotorstream.schemas.History;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of every command that takes its fleet from a file or else from the fleet topic. Use as a picocli mixin. */
public final class FleetChoice {
    @Option(
            names = "--fleet",
            paramLabel = "FILE",
            description = "A fleet file, read once. Default: the fleet topic, which 'fleet apply' changes.")
    @Nullable
    Path file;

    public Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    /** Reads the file, if one was given, and shows its warnings. */
    public Optional<Fleet> read(Terminal terminal) {
        Optional<Fleet> fleet = file().map(FleetFile::read);
        fleet.ifPresent(found -> found.warnings().forEach(terminal::warn));
        return fleet;
    }

    /** Whoever applies a change expects it to reach this command. */
    public void warnIfTopicIsIgnored(FleetTopic topic, Terminal terminal) throws IOException {
        if (file != null && topic.exists()) {
            terminal.warn(
                    "The fleet is " + file + ", so " + topic.name() + " is ignored. Leave out --fleet to follow it.");
        }
    }

    /**
     * Follows the topic, unless there is a file.
     *
     * @param read what {@link #read} gave
     */
    public LiveFleet follow(Optional<Fleet> read, FleetTopic topic, Terminal terminal) throws IOException {
        if (read.isPresent()) {
            warnIfTopicIsIgnored(topic, terminal);
            return new LiveFleet(read.get());
        }
        requireFleet(topic);
        return new LiveFleet(FleetFollower.start(topic, id -> true, terminal::warn));
    }

    /** As {@link #follow}, for a command that can do without a fleet. */
    public LiveFleet followIfAny(Optional<Fleet> read, FleetTopic topic, Terminal terminal) throws IOException {
        if (read.isEmpty() && topic.exists()) {
            return new LiveFleet(FleetFollower.start(topic, id -> true, terminal::warn));
        }
        return new LiveFleet(read.orElse(Fleet.of(List.of())));
    }

    /** What the topic holds now. Refuses to go on without a generator. */
    public static List<History<Unit>> readTopic(FleetTopic topic, Terminal terminal) throws IOException {
        FleetRecords records = requireFleet(topic);
        records.faults().values().forEach(terminal::warn);
        return records.histories();
    }

    private static FleetRecords requireFleet(FleetTopic topic) throws IOException {
        String found = "no fleet in " + topic.name() + ".";
        if (topic.exists()) {
            FleetRecords records = topic.read();
            if (records.histories().stream().anyMatch(each -> each.lastDefined().isPresent())) {
                return records;
            }
            found += records.faults().values().stream()
                    .findFirst()
                    .map(fault -> " (" + fault + ")")
                    .orElse("");
        }
        throw new BadInputException("Kafka at " + topic.connection() + " has " + found
                + " Put one there with 'rotorstream fleet apply FILE', or give --fleet FILE.");
    }
}
