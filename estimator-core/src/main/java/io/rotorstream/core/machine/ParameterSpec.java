package io.rotorstream.core.machine;

import java.util.List;

/**
 * One parameter of a model.
 *
 * @param optional whether it may be zero, which is also what its absence means; all others must be positive,
 *     unless their usual range reaches below zero
 * @param usualLeast with {@code usualMost}, the range outside which a value deserves a warning
 */
public record ParameterSpec(String name, boolean optional, double usualLeast, double usualMost) {
    static ParameterSpec required(String name, double usualLeast, double usualMost) {
        return new ParameterSpec(name, false, usualLeast, usualMost);
    }

    static ParameterSpec optional(String name, double usualMost) {
        return new ParameterSpec(name, true, 0, usualMost);
    }

    /** An optional parameter of either sign. */
    static ParameterSpec signed(String name, double usualSize) {
        return new ParameterSpec(name, true, -usualSize, usualSize);
    }

    static List<ParameterSpec> without(List<ParameterSpec> specs, String... names) {
        return specs.stream()
                .filter(spec -> !List.of(names).contains(spec.name))
                .toList();
    }
}
