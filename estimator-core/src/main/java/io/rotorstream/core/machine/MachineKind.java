package io.rotorstream.core.machine;

import static io.rotorstream.core.machine.ParameterSpec.optional;
import static io.rotorstream.core.machine.ParameterSpec.required;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The machine models that a fleet file can name. */
public enum MachineKind {
    /** Round rotor. */
    GENROU,
    /** Salient pole. */
    GENSAL;

    private static final List<ParameterSpec> ROUND_ROTOR = List.of(
            required("H", 0.5, 20),
            optional("D", 10),
            optional("Ra", 0.05),
            required("Xd", 0.3, 3),
            required("Xq", 0.2, 3),
            required("Xdp", 0.1, 0.7),
            required("Xqp", 0.1, 1.3),
            required("Xdpp", 0.08, 0.5),
            required("Xqpp", 0.08, 0.5),
            required("Xl", 0.02, 0.35),
            required("Td0p", 1, 15),
            required("Tq0p", 0.1, 4),
            required("Td0pp", 0.01, 0.2),
            required("Tq0pp", 0.01, 0.5),
            optional("S10", 0.4),
            optional("S12", 1.2));

    public static Optional<MachineKind> named(String label) {
        return Arrays.stream(values())
                .filter(kind -> kind.label().equals(label))
                .findFirst();
    }

    /** The name in fleet files. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public List<ParameterSpec> parameters() {
        return switch (this) {
            case GENROU -> ROUND_ROTOR;
            case GENSAL ->
                ROUND_ROTOR.stream()
                        .filter(spec ->
                                !spec.name().equals("Xqp") && !spec.name().equals("Tq0p"))
                        .toList();
        };
    }

    /** Everything missing, impossible or unusual among this model's parameters. Other names are not looked at. */
    public List<ParameterFinding> check(Parameters given) {
        return new ParameterCheck(parameters(), given)
                .descending("Xd", "Xdp", "Xdpp", "Xl")
                .descending("Xq", "Xqp", "Xqpp", "Xl")
                .usuallyLonger("Td0p", "Td0pp")
                .usuallyLonger("Tq0p", "Tq0pp")
                .saturationCurve()
                .findings();
    }
}
