package io.rotorstream.formats.fleet;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.text.Names;
import java.util.Optional;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** Parses YAML as editors leave it into nodes that know their lines. */
final class YamlText {
    private static final int DEEPEST = 20;
    private static final int MOST_EVENTS = 1_500_000;
    private static final Pattern LINE_BREAK = Pattern.compile("\r*\n|\r");
    private static final Pattern ODD_SPACE = Pattern.compile("[\\u00A0\\u2007\\u202F]");
    private static final Pattern INVISIBLE = Pattern.compile("[\\uFEFF\\u200B\\x1A]");
    private static final Pattern CODE_FENCE = Pattern.compile("(?m)^```\\w*$");
    private static final LoadSettings SETTINGS = LoadSettings.builder()
            .setSchema(new FailsafeSchema())
            .setCodePointLimit(Integer.MAX_VALUE)
            .setBufferSize(1 << 16)
            // Aliases are never expanded into copies, so many of them cost nothing.
            .setMaxAliasesForCollections(Integer.MAX_VALUE)
            .build();

    private YamlText() {}

    static Optional<Node> parse(String file, String typed) {
        String text = tidied(typed);
        try {
            return new Composer(SETTINGS, new BoundedParser(text)).getSingleNode();
        } catch (MarkedYamlEngineException e) {
            int line = e.getProblemMark().map(Mark::getLine).orElse(0) + 1;
            String context = e.getContextMark()
                    .filter(mark -> mark.getLine() + 1 < line)
                    .map(mark -> " (in what begins on line " + (mark.getLine() + 1) + ")")
                    .orElse("");
            throw new BadInputException(
                    file + ", line " + line + ": this is not valid YAML: " + Names.printable(e.getProblem()) + context
                            + ". Check the indentation, and put quotes around names that hold any of : , [ ] { } #",
                    e);
        } catch (ReaderException e) {
            int at = text.indexOf(e.getCodePoint());
            long line =
                    text.chars().limit(Math.max(at, 0)).filter(c -> c == '\n').count() + 1;
            throw new BadInputException(
                    String.format(
                            "%s, line %s: the character U+%04X cannot stand in a fleet file; save it as plain UTF-8 text",
                            file, line, e.getCodePoint()),
                    e);
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw new BadInputException(file + ": cannot be read as a fleet file: " + e.getMessage(), e);
        }
    }

    /** YAML forbids tabs as indentation. One is taken as a level of two spaces, and a wrong nesting shows as unknown keys. */
    static String tidied(String typed) {
        String text = LINE_BREAK.matcher(typed).replaceAll("\n");
        text = INVISIBLE.matcher(text).replaceAll("");
        text = CODE_FENCE.matcher(text).replaceAll("");
        text = ODD_SPACE.matcher(text).replaceAll(" ");
        return text.replace("\t", "  ");
    }

    /** Stops before nesting overflows the stack, or nodes fill the heap. */
    private static final class BoundedParser extends ParserImpl {
        private int depth;
        private int events;

        BoundedParser(String text) {
            super(SETTINGS, new StreamReader(SETTINGS, text));
        }

        @Override
        public Event next() {
            Event event = super.next();
            switch (event.getEventId()) {
                case MappingStart, SequenceStart -> depth++;
                case MappingEnd, SequenceEnd -> depth--;
                default -> {}
            }
            if (depth > DEEPEST) {
                throw new YamlEngineException("it is nested more than " + DEEPEST + " deep");
            }
            if (++events > MOST_EVENTS) {
                throw new YamlEngineException("it has more than " + MOST_EVENTS + " keys and values");
            }
            return event;
        }
    }
}
