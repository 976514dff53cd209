package io.rotorstream.console.web;

import io.rotorstream.console.forward.AlarmLine;
import io.rotorstream.console.web.Standing.Listing;
import io.rotorstream.schemas.Alarm;
import io.rotorstream.schemas.AlarmSeverity;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One line of a list of alarms, as the routes give it: a single alarm, or an event that raised many.
 *
 * @param generator null for an event
 * @param active on how many of its generators; for a current line, those that are not shelved
 */
record Line(
        String id,
        Listing list,
        @Nullable String generator,
        String subject,
        int generators,
        int active,
        String kind,
        String channel,
        AlarmSeverity severity,
        String message,
        long raisedUs,
        @Nullable Long clearedUs,
        @Nullable String clearedMessage,
        boolean acknowledged,
        @Nullable Long shelvedUntilMs) {

    /** An event is named after one of its alarms. Any will do, since which is the first can change as more arrive. */
    static final String EVENT = "event:";

    /** Current lines by what they ask of the operator, and all others by time, the newest first. */
    static final Comparator<Line> PRESSING_FIRST = Comparator.comparingInt(Line::urgency)
            .thenComparingLong(Line::raisedUs)
            .reversed();

    static Line of(Standing standing) {
        return of(
                new AlarmLine(
                        AlarmLine.Scope.GENERATOR,
                        "",
                        List.of(standing.episode().raised())),
                List.of(standing));
    }

    static Line of(AlarmLine line, List<Standing> members) {
        boolean single = line.scope() == AlarmLine.Scope.GENERATOR;
        Alarm first = line.first();
        Listing list = members.stream()
                .map(Standing::list)
                .min(Comparator.naturalOrder())
                .orElseThrow();
        boolean current = list == Listing.current;
        Episode.End end = lastEnd(members);
        return new Line(
                single ? first.getId() : EVENT + first.getId(),
                list,
                single ? first.getGenerator() : null,
                line.subject(),
                line.generators().size(),
                generatorsWhere(
                        members,
                        member ->
                                current ? member.isSounding() : member.episode().isActive()),
                first.getKind(),
                single ? first.getChannel() : "",
                line.severity(),
                line.message(),
                first.getTimeUs(),
                end == null ? null : end.stamp().timeUs(),
                end == null || !single ? null : end.message(),
                current
                        ? members.stream().noneMatch(Standing::awaitsAcknowledgement)
                        : members.stream().allMatch(Standing::acknowledged),
                members.stream()
                        .map(Standing::shelf)
                        .filter(Objects::nonNull)
                        .map(Act.Shelf::untilMs)
                        .min(Comparator.naturalOrder())
                        .orElse(null));
    }

    private static int generatorsWhere(List<Standing> members, Predicate<Standing> holds) {
        return (int) members.stream()
                .filter(holds)
                .map(member -> member.episode().raised().getGenerator())
                .distinct()
                .count();
    }

    /** Null until all have ended. */
    private static Episode.@Nullable End lastEnd(List<Standing> members) {
        Episode.End last = null;
        for (Standing member : members) {
            Episode.End end = member.episode().end();
            if (end == null) {
                return null;
            }
            last = last == null || end.stamp().timeUs() > last.stamp().timeUs() ? end : last;
        }
        return last;
    }

    /** Acknowledging does not move a line, so that the next click does not land on another. */
    private int urgency() {
        return list != Listing.current ? 0 : (active > 0 ? 10 : 0) + rankOf(severity);
    }

    static int rankOf(AlarmSeverity severity) {
        return switch (severity) {
            case low -> 1;
            case medium -> 3;
            case high -> 4;
        };
    }
}
