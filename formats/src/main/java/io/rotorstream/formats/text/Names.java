package io.rotorstream.formats.text;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Compares the names that people type, and quotes them in messages. */
public final class Names {
    private static final int LONGEST_QUOTE = 60;
    private static final int LONGEST_LIST = 30;
    private static final Pattern SPACES = Pattern.compile("\\s+");
    private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}]");

    private Names() {}

    /** The same for names that differ only in letter case, spacing or Unicode form. */
    public static String key(String name) {
        String visible = INVISIBLE.matcher(name).replaceAll("");
        String composed = Normalizer.normalize(visible, Normalizer.Form.NFKC);
        return SPACES.matcher(composed.strip()).replaceAll(" ").toLowerCase(Locale.ROOT);
    }

    /** In quotation marks, shortened, and with nothing that a terminal would act on. */
    public static String quoted(String text) {
        return '"' + printable(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + '"';
    }

    public static String printable(String text) {
        return CONTROL.matcher(text).replaceAll("?");
    }

    public static String listed(Collection<String> names) {
        String first = names.stream().limit(LONGEST_LIST).map(Names::quoted).collect(Collectors.joining(", "));
        return names.size() > LONGEST_LIST ? first + " and " + (names.size() - LONGEST_LIST) + " more" : first;
    }

    /** The known name that was probably meant, as a question, or else all of them. */
    public static String suggestion(String given, Collection<String> known) {
        String typed = key(given);
        DamerauLevenshteinDistance distance = new DamerauLevenshteinDistance(Math.min(3, 1 + typed.length() / 4));
        return known.stream()
                .filter(name -> distance.apply(typed, key(name)) >= 0)
                .min(Comparator.<String>comparingInt(name -> distance.apply(typed, key(name)))
                        .thenComparingInt(name ->
                                -Arrays.mismatch(typed.toCharArray(), key(name).toCharArray())))
                .map(name -> "did you mean " + quoted(name) + "?")
                .orElseGet(() -> "the choices are " + listed(known));
    }
}
