package io.rotorstream.formats.recording;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The positive sequence as a weighted sum of channels: itself, three phases, or one to three line-to-line voltages. */
final class PositiveSequence {
    private static final double THIRD_TURN = 2 * Math.PI / 3;

    /** Relays that write U21 mean phase 1 minus phase 2 by it, as others do by U12. */
    private static final Pattern LINE_TO_LINE = Pattern.compile(
            "(?<![a-z])[uv][ _-]?(?:(ab|rs|ry|12|21|l12|l1-?l2)|(bc|st|yb|23|32|l23|l2-?l3)|(ca|tr|br|31|13|l31|l3-?l1))"
                    + "(?![a-z0-9])");

    /** On its own, V12 may as well be the twelfth voltage. */
    private static final Pattern NUMBERED = Pattern.compile("v[ _-]?\\d\\d");

    private final List<Integer> channels;
    private final List<Phasor> weights;

    /** @param names those of the channels, in the order of the phases */
    PositiveSequence(List<Integer> channels, List<String> names) {
        this.channels = channels;
        if (areLineToLine(names)) {
            weights = lineWeights(names.stream().map(PositiveSequence::pair).toList());
        } else if (names.size() == 2) {
            throw new BadInputException(
                    "two channels give the positive sequence only if they are line-to-line voltages,"
                            + " named like VAB and VBC, but these are " + Names.listed(names));
        } else {
            weights = IntStream.range(0, names.size())
                    .mapToObj(phase -> new Phasor(1.0 / names.size(), phase * THIRD_TURN))
                    .toList();
        }
    }

    static boolean areLineToLine(List<String> names) {
        if (names.size() == 1 && NUMBERED.matcher(Names.key(names.get(0))).find()) {
            return false;
        }
        return names.stream()
                        .map(PositiveSequence::pair)
                        .filter(pair -> pair >= 0)
                        .distinct()
                        .count()
                == names.size();
    }

    List<Integer> channels() {
        return channels;
    }

    Phasor of(IntFunction<Phasor> phasors) {
        Phasor sum = phasors.apply(channels.get(0)).times(weights.get(0));
        for (int i = 1; i < channels.size(); i++) {
            sum = sum.plus(phasors.apply(channels.get(i)).times(weights.get(i)));
        }
        return sum;
    }

    /** 0 for AB, 1 for BC, 2 for CA, and -1 for any other name. */
    private static int pair(String name) {
        Matcher matcher = LINE_TO_LINE.matcher(Names.key(name));
        if (!matcher.find()) {
            return -1;
        }
        return matcher.group(1) != null ? 0 : matcher.group(2) != null ? 1 : 2;
    }

    /** AB leads A by 30 degrees and is sqrt 3 times as large. Where two are given, the third is minus their sum. */
    private static List<Phasor> lineWeights(List<Integer> pairs) {
        double share = (pairs.size() == 1 ? 1 : 1.0 / 3) / Math.sqrt(3);
        IntFunction<Phasor> weight = pair -> new Phasor(share, pair * THIRD_TURN - Math.PI / 6);
        List<Phasor> weights = new ArrayList<>();
        for (int pair : pairs) {
            weights.add(
                    pairs.size() == 2
                            ? weight.apply(pair)
                                    .plus(weight.apply(3 - pairs.get(0) - pairs.get(1))
                                            .turned(Math.PI))
                            : weight.apply(pair));
        }
        return weights;
    }
}
