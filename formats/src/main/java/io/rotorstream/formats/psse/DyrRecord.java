package io.rotorstream.formats.psse;

import java.util.List;

/**
 * One model in a dyr file.
 *
 * @param place the file and line, for messages
 * @param model in capitals; for a user-written model, that model's own name followed by {@code (user model)}
 * @param values those after the machine's id, with NaN for any that is no number
 */
public record DyrRecord(String place, String model, List<Double> values) {
    public DyrRecord {
        values = List.copyOf(values);
    }
}
