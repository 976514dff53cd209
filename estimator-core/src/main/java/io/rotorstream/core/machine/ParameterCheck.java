package io.rotorstream.core.machine;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Collects the findings on one machine. A value that is faulty by itself is left out of the comparisons. */
final class ParameterCheck {
    private final Map<String, Double> sound = new HashMap<>();
    private final List<ParameterFinding> findings = new ArrayList<>();
    private final Parameters given;
    private final String usualSlip;

    ParameterCheck(List<ParameterSpec> specs, Parameters given) {
        this(specs, given, "that it is on the machine's own base");
    }

    /** {@code usualSlip} is what to check where a value is unusual. */
    ParameterCheck(List<ParameterSpec> specs, Parameters given, String usualSlip) {
        this.given = given;
        this.usualSlip = usualSlip;
        specs.forEach(this::checkAlone);
    }

    private void checkAlone(ParameterSpec spec) {
        String name = spec.name();
        if (!spec.optional() && !given.values().containsKey(name)) {
            impossible(name, "parameter " + name + " is missing");
            return;
        }
        double value = given.values().getOrDefault(name, 0.0);
        if (!Double.isFinite(value) || (value < 0 && spec.usualLeast() >= 0) || (value == 0 && !spec.optional())) {
            String allowed = spec.usualLeast() < 0 ? "a number" : spec.optional() ? "zero or more" : "above zero";
            impossible(name, name + " must be " + allowed + ", but is " + text(value));
            return;
        }
        sound.put(name, value);
        if (value < spec.usualLeast() || value > spec.usualMost()) {
            unusual(
                    name,
                    shown(name) + " is outside the usual " + text(spec.usualLeast()) + " to " + text(spec.usualMost())
                            + "; check " + usualSlip);
        }
    }

    ParameterCheck descending(String... names) {
        List<String> known = Arrays.stream(names).filter(sound::containsKey).toList();
        for (int i = 1; i < known.size(); i++) {
            String larger = known.get(i - 1);
            String smaller = known.get(i);
            if (value(smaller) >= value(larger)) {
                impossible(
                        smaller, shown(smaller) + " must be below " + shown(larger) + ": " + String.join(" > ", known));
            }
        }
        return this;
    }

    ParameterCheck usuallyLonger(String longer, String shorter) {
        if (value(shorter) >= value(longer)) {
            unusual(shorter, shown(shorter) + " is usually far below " + shown(longer) + "; are the two swapped?");
        }
        return this;
    }

    /** No curve B (E - A)^2 / E that rises with E passes through two points unless the second is the higher. */
    ParameterCheck saturationCurve() {
        if (value("S10") > 0 && value("S12") <= value("S10")) {
            impossible("S12", shown("S12") + " must be above " + shown("S10") + ", or both be 0 for no saturation");
        }
        return this;
    }

    /** A pair of limits, of which either may be absent. */
    ParameterCheck limits(String least, String most) {
        if (given.values().containsKey(least) && given.values().containsKey(most) && value(least) >= value(most)) {
            impossible(least, shown(least) + " must be below " + shown(most));
        }
        return this;
    }

    /** A block that differentiates needs a lag long enough to be integrated. */
    ParameterCheck needsLag(String lead, String lag) {
        if (value(lead) > 0 && value(lag) < Block.SHORTEST_LAG) {
            impossible(lead, shown(lead) + " needs a " + lag + " of at least " + text(Block.SHORTEST_LAG) + " s");
        }
        return this;
    }

    /** The two points of an exciter's saturation curve, in either order. */
    ParameterCheck exciterSaturation() {
        boolean rises = (value("E2") - value("E1")) * (value("SE2") - value("SE1")) > 0;
        if (value("SE1") + value("SE2") > 0 && value("E1") * value("E2") > 0 && !rises) {
            impossible("SE2", "the saturation must rise with the field voltage, through E1, SE1 and E2, SE2");
        }
        return this;
    }

    List<ParameterFinding> findings() {
        return List.copyOf(findings);
    }

    /** NaN, which fails every comparison, where the parameter is absent or faulty. */
    private double value(String name) {
        return sound.getOrDefault(name, Double.NaN);
    }

    private String shown(String name) {
        return name + " (" + text(value(name)) + ")";
    }

    private static String text(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }

    private void impossible(String name, String cause) {
        findings.add(new ParameterFinding(name, true, cause));
    }

    private void unusual(String name, String cause) {
        findings.add(new ParameterFinding(name, false, cause));
    }
}
