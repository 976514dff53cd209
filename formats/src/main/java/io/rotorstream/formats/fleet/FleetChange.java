package io.rotorstream.formats.fleet;

import io.rotorstream.schemas.History;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a fleet file would do to one generator.
 *
 * @param before null where it is added
 * @param after null where it is retired
 */
public record FleetChange(
        String generator, @Nullable Unit before, @Nullable Unit after) {
    private static final String UNSET = "(default)";

    /** In the file's order, with the retired last. Revisions that have not yet begun count as made. */
    public static List<FleetChange> between(Collection<History<Unit>> present, Fleet wanted) {
        Map<String, Unit> left = new LinkedHashMap<>();
        present.forEach(history -> history.newest().ifPresent(unit -> left.put(unit.id(), unit)));
        List<FleetChange> changes = new ArrayList<>();
        for (Unit unit : wanted.units()) {
            var change = new FleetChange(unit.id(), left.remove(unit.id()), unit);
            if (change.before() == null || !change.differences().isEmpty()) {
                changes.add(change);
            }
        }
        left.forEach((id, unit) -> changes.add(new FleetChange(id, unit, null)));
        return changes;
    }

    /** For a generator that stays, a line such as {@code parameters.H: 6.5 -> 6.1} for each key that differs. */
    public List<String> differences() {
        if (before == null || after == null || before.equals(after)) {
            return List.of();
        }
        Map<String, String> old = Definitions.keysOf(before);
        Map<String, String> next = Definitions.keysOf(after);
        return Stream.concat(next.keySet().stream(), old.keySet().stream())
                .distinct()
                .filter(key -> !Objects.equals(old.get(key), next.get(key)))
                .map(key -> key + ": " + old.getOrDefault(key, UNSET) + " -> " + next.getOrDefault(key, UNSET))
                .toList();
    }
}
