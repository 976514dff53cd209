package io.rotorstream.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** The results, printed as they come and again at the end as one line of JSON. */
final class Figures {
    private static final MathContext DIGITS = new MathContext(3);

    private final Map<String, String> values = new LinkedHashMap<>();

    void put(String key, double value) {
        BigDecimal exact = BigDecimal.valueOf(value);
        String text = (value == Math.rint(value) ? exact : exact.round(DIGITS))
                .stripTrailingZeros()
                .toPlainString();
        values.put(key, text);
        System.out.printf("%-44s %s%n", key, text);
    }

    String json() {
        return values.entrySet().stream()
                .map(entry -> '"' + entry.getKey() + "\": " + entry.getValue())
                .collect(Collectors.joining(", ", "{", "}"));
    }
}
