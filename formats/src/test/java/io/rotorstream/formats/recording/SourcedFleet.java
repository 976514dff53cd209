package io.rotorstream.formats.recording;

import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Fleets of equal machines, G1, G2 and so on, that differ only in their {@code source} settings. */
public final class SourcedFleet {
    public static final double BASE_VOLTS = 20e3 / Math.sqrt(3);
    public static final double BASE_AMPS = 900e6 / (3 * BASE_VOLTS);

    private SourcedFleet() {}

    public static Fleet of(String... sources) {
        return withDefaults("frequency_hz: 60, zone: UTC", sources);
    }

    public static Fleet withDefaults(String defaults, String... sources) {
        StringBuilder text = new StringBuilder("defaults: {" + defaults + "}\ngenerators:\n");
        for (int i = 0; i < sources.length; i++) {
            text.append("""
                      - id: G%d
                        source: {%s}
                        model: genrou
                        mva: 900
                        kv: 20
                        parameters: {H: 6.5, D: 0, Ra: 0, Xd: 1.8, Xq: 1.7, Xdp: 0.3, Xqp: 0.55, Xdpp: 0.25, Xqpp: 0.25,
                                     Xl: 0.06, Td0p: 8, Tq0p: 0.4, Td0pp: 0.03, Tq0pp: 0.05, S10: 0, S12: 0}
                    """.formatted(i + 1, sources[i]));
        }
        try {
            Path file = Files.writeString(Files.createTempFile("fleet", ".yaml"), text);
            try {
                return FleetFile.read(file);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
