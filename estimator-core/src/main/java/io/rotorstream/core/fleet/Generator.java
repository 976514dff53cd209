package io.rotorstream.core.fleet;

import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.core.machine.MachineKind;
import io.rotorstream.core.machine.Parameters;
import java.io.Serializable;

/**
 * One generating unit and how to estimate it.
 *
 * @param grid units with the same grid are synchronous with each other
 * @param framesPerSecond the reporting rate, or 0 where it is to be inferred
 * @param kv rated voltage, line to line
 */
public record Generator(
        String id,
        String plant,
        String grid,
        double frequencyHz,
        double framesPerSecond,
        double mva,
        double kv,
        MachineKind model,
        Parameters parameters,
        SensorNoise noise,
        FilterKind filter)
        implements Serializable {

    public Generator withFilter(FilterKind other) {
        return new Generator(id, plant, grid, frequencyHz, framesPerSecond, mva, kv, model, parameters, noise, other);
    }

    public Generator withParameters(Parameters others) {
        return new Generator(id, plant, grid, frequencyHz, framesPerSecond, mva, kv, model, others, noise, filter);
    }
}
