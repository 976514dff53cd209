package io.rotorstream.formats.fleet;

import io.rotorstream.core.fleet.Generator;
import java.io.Serializable;

/** A generator, and where its measurements are found. */
public record Unit(Generator generator, Source source) implements Serializable {
    public String id() {
        return generator.id();
    }
}
