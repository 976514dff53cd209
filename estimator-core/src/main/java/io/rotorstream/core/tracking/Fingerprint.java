package io.rotorstream.core.tracking;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.core.machine.Excitation;
import java.util.List;
import java.util.Objects;

/** Tells whether a memory was made for a generator's present settings. */
final class Fingerprint {
    private Fingerprint() {}

    /** Built on hashes that the language specifies, so that it is the same in every JVM. */
    static long of(Generator generator) {
        SensorNoise noise = generator.noise();
        Excitation excitation = generator.excitation();
        List<?> controls = excitation == null
                ? List.of()
                : List.of(
                        excitation.kind().label(),
                        excitation.exciter().values(),
                        excitation.stabilizer().values());
        // Only parameters in SI units depend on the ratings.
        List<Double> ratings = generator.model().synchronous() ? List.of() : List.of(generator.mva(), generator.kv());
        int names = Objects.hash(
                generator.model().label(),
                generator.form().label(),
                generator.filter().label(),
                generator.frequencyHz(),
                controls);
        int figures = Objects.hash(
                generator.parameters().values(),
                ratings,
                noise.voltage(),
                noise.current(),
                noise.efd(),
                noise.tm(),
                noise.others());
        return (long) names << Integer.SIZE | Integer.toUnsignedLong(figures);
    }
}
