package io.rotorstream.formats.psse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Remarks on a case's units. Those that say the same are joined, so that a large case gives a list that can be read. */
public final class Remarks {
    private final Map<String, List<String>> unitsByRemark = new LinkedHashMap<>();

    public void add(PsseUnit unit, String remark) {
        unitsByRemark.computeIfAbsent(remark, key -> new ArrayList<>()).add(unit.id());
    }

    /** Each as {@code G1, G2: the remark}. */
    public List<String> lines() {
        return unitsByRemark.entrySet().stream()
                .map(entry -> String.join(", ", entry.getValue()) + ": " + entry.getKey())
                .toList();
    }

    /** The records' models with their counts, as {@code 4 EXDC2, 1 TGOV1}. */
    public static String tally(List<DyrRecord> records) {
        Map<String, Long> counts =
                records.stream().collect(Collectors.groupingBy(DyrRecord::model, TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .map(entry -> entry.getValue() + " " + (entry.getKey().isEmpty() ? "unnamed" : entry.getKey()))
                .collect(Collectors.joining(", "));
    }
}
