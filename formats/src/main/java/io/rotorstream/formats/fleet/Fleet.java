package io.rotorstream.formats.fleet;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.model.Channel;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * What a fleet file says.
 *
 * @param units in the file's order
 * @param warnings what is unusual in the file, each a whole message for the user
 */
public record Fleet(List<Unit> units, TextSettings text, List<String> warnings) implements Serializable {
    public Fleet {
        units = List.copyOf(units);
        warnings = List.copyOf(warnings);
    }

    /** A fleet whose recordings need no settings. */
    public static Fleet of(List<Generator> generators) {
        List<Unit> units = generators.stream()
                .map(generator -> new Unit(generator, Source.NONE))
                .toList();
        return new Fleet(units, TextSettings.NONE, List.of());
    }

    /** The named channels that any of the generators reads. */
    public List<String> channelNames() {
        return units.stream()
                .flatMap(unit -> unit.generator().channels().stream())
                .map(Channel::name)
                .distinct()
                .toList();
    }

    public List<Generator> generators() {
        return units.stream().map(Unit::generator).toList();
    }

    /** Searches the list, so it is not for use on every frame. */
    public Optional<Unit> unit(String id) {
        return units.stream().filter(unit -> unit.id().equals(id)).findFirst();
    }

    /** The same fleet with each generator changed, as by {@link Generator#withFilter}. */
    public Fleet map(UnaryOperator<Generator> change) {
        List<Unit> changed = units.stream()
                .map(unit -> new Unit(change.apply(unit.generator()), unit.source()))
                .toList();
        return new Fleet(changed, text, warnings);
    }
}
