package io.rotorstream.core.machine;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A machine's parameters by their fleet-file names, such as {@code Xdp}, on the machine's own base. */
public record Parameters(Map<String, Double> values) implements Serializable {
    public Parameters {
        values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    }

    public double get(String name) {
        Double value = values.get(name);
        if (value == null) {
            throw new IllegalArgumentException("parameter " + name + " is missing");
        }
        return value;
    }

    double getOr(String name, double otherwise) {
        return values.getOrDefault(name, otherwise);
    }

    public Parameters with(String name, double value) {
        Map<String, Double> changed = new LinkedHashMap<>(values);
        changed.put(name, value);
        return new Parameters(changed);
    }
}
