package io.rotorstream.formats.fleet;

/** Fleets for tests, of 900 MVA, 20 kV machines. */
public final class Fleets {
    public static final String DEFAULTS = """
            defaults:
              frequency_hz: 60
              model: genrou
              mva: 900
              kv: 20
              parameters: {H: 6.5, Xd: 1.8, Xq: 1.7, Xdp: 0.3, Xqp: 0.55, Xdpp: 0.25, Xqpp: 0.25, Xl: 0.06,
                           Td0p: 8, Tq0p: 0.4, Td0pp: 0.03, Tq0pp: 0.05}
            """;

    private Fleets() {}

    /** One generator for each line of keys, such as "id: G1, zone: UTC". */
    public static Fleet of(String... generators) {
        return FleetFile.parse("fleet.yaml", text("", generators));
    }

    public static String text(String moreDefaults, String... generators) {
        return DEFAULTS + "  " + moreDefaults + "\ngenerators:\n  - {" + String.join("}\n  - {", generators) + "}\n";
    }
}
