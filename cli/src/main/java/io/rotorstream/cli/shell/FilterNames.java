package io.rotorstream.cli.shell;

import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.core.tracking.Trackers;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Optional;

/** The filters as the command line names them. */
public final class FilterNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
        return Arrays.stream(FilterKind.values()).map(FilterKind::label).iterator();
    }

    /** The filter of this name, refused unless it can serve every generator. */
    public static FilterKind serving(Fleet fleet, String name) {
        FilterKind filter = FilterKind.named(name)
                .orElseThrow(() -> new BadInputException("There is no filter '" + name + "'. The filters are "
                        + String.join(", ", new FilterNames()) + "."));
        Optional<String> objection = objection(fleet, filter);
        if (objection.isPresent()) {
            throw new BadInputException(objection.get() + ".");
        }
        return filter;
    }

    /** About the first generator that the filter cannot serve. */
    public static Optional<String> objection(Fleet fleet, FilterKind filter) {
        return fleet.generators().stream()
                .flatMap(generator -> Trackers.objection(generator.withFilter(filter)).stream()
                        .map(cause -> generator.id() + ": filter " + cause))
                .findFirst();
    }
}
