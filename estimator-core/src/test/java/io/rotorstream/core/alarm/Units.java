package io.rotorstream.core.alarm;

import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.core.machine.MachineKind;
import io.rotorstream.core.machine.Parameters;
import java.util.Map;

/** Generators with no more than the detectors read. */
final class Units {
    private Units() {}

    static Generator named(String id) {
        Parameters parameters = new Parameters(Map.of("H", 5.0, "Xd", 1.8));
        return new Generator(
                id,
                "Test",
                "test",
                50,
                0,
                500,
                20,
                MachineKind.GENROU,
                parameters,
                SensorNoise.DEFAULT,
                FilterKind.AICKF_UCI);
    }
}
