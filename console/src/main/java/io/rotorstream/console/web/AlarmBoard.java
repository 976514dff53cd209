package io.rotorstream.console.web;

import io.rotorstream.console.forward.AlarmLine;
import io.rotorstream.console.forward.Floods;
import io.rotorstream.console.web.Standing.Listing;
import io.rotorstream.schemas.AlarmSeverity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** How the alarms stand at one moment, as lines. It never changes. */
final class AlarmBoard {
    /** Counts of lines, so that an event is one. */
    record Summary(
            long active,
            long unacknowledged,
            long shelved,
            @Nullable AlarmSeverity worst) {}

    private record Group(Line line, List<Standing> members) {}

    private final Map<String, Standing> byId = new HashMap<>();
    private final Map<String, List<Standing>> byGenerator = new HashMap<>();
    private final Map<String, Group> groupByAlarmId = new HashMap<>();
    private final List<Line> lines = new ArrayList<>();

    AlarmBoard(List<Standing> standings, Floods floods) {
        for (Standing standing : standings) {
            byId.put(standing.episode().id(), standing);
            byGenerator
                    .computeIfAbsent(standing.episode().raised().getGenerator(), id -> new ArrayList<>())
                    .add(standing);
        }
        var raised = standings.stream().map(each -> each.episode().raised()).toList();
        for (AlarmLine line : floods.group(raised)) {
            List<Standing> members =
                    line.alarms().stream().map(alarm -> alarm(alarm.getId())).toList();
            var group = new Group(Line.of(line, members), members);
            line.alarms().forEach(alarm -> groupByAlarmId.put(alarm.getId(), group));
            lines.add(group.line());
        }
        lines.sort(Line.PRESSING_FIRST);
    }

    /** An event is on the shelved list too while only some of its alarms are shelved. */
    List<Line> lines(Listing list) {
        return lines.stream()
                .filter(line -> line.list() == list || (list == Listing.shelved && line.shelvedUntilMs() != null))
                .toList();
    }

    /** A line for each of these alarms, whether or not it is part of an event. */
    static List<Line> singly(List<Standing> alarms) {
        return alarms.stream().map(Line::of).sorted(Line.PRESSING_FIRST).toList();
    }

    List<Standing> of(String generator) {
        return byGenerator.getOrDefault(generator, List.of());
    }

    Standing alarm(String id) {
        return known(byId.get(id));
    }

    /** Of an alarm or an event. */
    Line line(String id) {
        return event(id).map(Group::line).orElseGet(() -> Line.of(alarm(id)));
    }

    /** The alarms that the id of an alarm or of an event stands for. */
    List<Standing> members(String id) {
        return event(id).map(Group::members).orElseGet(() -> List.of(alarm(id)));
    }

    Summary summary() {
        List<Line> current = lines(Listing.current);
        return new Summary(
                current.stream().filter(line -> line.active() > 0).count(),
                current.stream().filter(line -> !line.acknowledged()).count(),
                lines(Listing.shelved).size(),
                current.stream()
                        .map(Line::severity)
                        .max(Comparator.naturalOrder())
                        .orElse(null));
    }

    private Optional<Group> event(String id) {
        return id.startsWith(Line.EVENT)
                ? Optional.of(known(groupByAlarmId.get(id.substring(Line.EVENT.length()))))
                : Optional.empty();
    }

    private static <T> T known(@Nullable T found) {
        if (found == null) {
            throw new Refusal(HttpStatus.NOT_FOUND_404, "The console knows no such alarm.");
        }
        return found;
    }
}
