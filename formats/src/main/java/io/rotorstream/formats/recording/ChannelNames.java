package io.rotorstream.formats.recording;

import static io.rotorstream.formats.text.Names.quoted;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A device's channels as a fleet file names them: by name or, since names can repeat, by position, as in "#3". */
public final class ChannelNames {
    private static final Pattern POSITION = Pattern.compile("#[1-9]\\d{0,5}");
    private static final Pattern POSITIVE_SEQUENCE = Pattern.compile("(?<![a-z])(?:[uvi]_?(?:1(?!\\d)|\\+|pos)|pos)");

    /** The last is Cyrillic, in which the same three letters are written. */
    private static final List<String> PHASE_MARKS = List.of("abc", "123", "rst", "ryb", "uvw", "\u0430\u0432\u0441");

    /** What a channel measures, as far as its device says. */
    public enum Quantity {
        VOLTAGE,
        CURRENT,
        /** A value that is no phasor or whose unit says nothing. */
        OTHER
    }

    private final List<String> names;
    private final List<String> keys;
    private final List<Quantity> quantities;

    public ChannelNames(List<String> names, List<Quantity> quantities) {
        this.names = List.copyOf(names);
        this.keys = names.stream().map(Names::key).toList();
        this.quantities = List.copyOf(quantities);
    }

    /** The likeliest channels for a quantity, as a fleet file would name them; empty if there are none. */
    public List<String> suggest(Quantity quantity) {
        List<List<Integer>> candidates = candidates(quantity);
        List<Integer> likeliest =
                candidates.isEmpty() ? all(quantity).stream().limit(1).toList() : candidates.get(0);
        return likeliest.stream().map(this::reference).toList();
    }

    String name(int index) {
        return names.get(index);
    }

    Quantity quantity(int index) {
        return quantities.get(index);
    }

    int find(String wanted) {
        String key = Names.key(wanted);
        List<Integer> matches = IntStream.range(0, keys.size())
                .filter(i -> keys.get(i).equals(key))
                .boxed()
                .toList();
        List<Integer> exact =
                matches.stream().filter(i -> names.get(i).equals(wanted)).toList();
        if (matches.size() == 1 || exact.size() == 1) {
            return (exact.size() == 1 ? exact : matches).get(0);
        }
        if (!matches.isEmpty()) {
            throw new BadInputException("several channels are called " + quoted(wanted) + "; name one by its position: "
                    + Names.listed(matches.stream().map(i -> "#" + (i + 1)).toList()));
        }
        if (POSITION.matcher(key).matches() && Integer.parseInt(key.substring(1)) <= names.size()) {
            return Integer.parseInt(key.substring(1)) - 1;
        }
        throw new BadInputException("there is no channel " + quoted(wanted) + "; " + Names.suggestion(wanted, names));
    }

    /** Each set of channels that could give the positive sequence: phase sets first, then single channels. */
    List<List<Integer>> candidates(Quantity quantity) {
        List<Integer> all = all(quantity);
        List<List<Integer>> sets = new ArrayList<>();
        List<List<Integer>> singles = new ArrayList<>();
        for (int at = 0; at < all.size(); ) {
            List<Integer> set = setAtStartOf(all.subList(at, all.size()));
            if (set.size() > 1) {
                sets.add(set);
            } else if (all.size() == 1
                    || POSITIVE_SEQUENCE.matcher(keys.get(set.get(0))).find()) {
                singles.add(set);
            }
            at += set.size();
        }
        sets.addAll(singles);
        return sets;
    }

    private List<Integer> setAtStartOf(List<Integer> channels) {
        for (int size = Math.min(3, channels.size()); size > 1; size--) {
            List<String> set = channels.subList(0, size).stream().map(keys::get).toList();
            if (PositiveSequence.areLineToLine(set) || (size == 3 && arePhases(set))) {
                return channels.subList(0, size);
            }
        }
        return channels.subList(0, 1);
    }

    private static boolean arePhases(List<String> set) {
        String first = set.get(0);
        for (String marks : PHASE_MARKS) {
            for (int at = first.indexOf(marks.charAt(0)); at >= 0; at = first.indexOf(marks.charAt(0), at + 1)) {
                String before = first.substring(0, at);
                String after = first.substring(at + 1);
                if (set.get(1).equals(before + marks.charAt(1) + after)
                        && set.get(2).equals(before + marks.charAt(2) + after)) {
                    return true;
                }
            }
        }
        return false;
    }

    private List<Integer> all(Quantity quantity) {
        return IntStream.range(0, names.size())
                .filter(i -> quantities.get(i) == quantity)
                .boxed()
                .toList();
    }

    private String reference(int index) {
        String name = names.get(index);
        return !name.isBlank() && names.indexOf(name) == names.lastIndexOf(name) ? name : "#" + (index + 1);
    }
}
