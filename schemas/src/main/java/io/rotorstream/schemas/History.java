package io.rotorstream.schemas;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What a generator is at each time of its own data: a {@link FleetEntry} with its definitions read.
 *
 * @param revisions in order of number; none for a generator that the fleet does not have
 */
public record History<T>(String generator, List<Revision<T>> revisions) implements Serializable {
    /** The time from which a revision applies to all frames. */
    public static final long ALWAYS = Long.MIN_VALUE;

    /**
     * One definition, and the time from which it holds.
     *
     * @param number 0 for what was never on the fleet topic
     * @param definition null while the generator is out of the fleet
     */
    public record Revision<T>(
            int number, long fromUs, @Nullable T definition) implements Serializable {}

    public History {
        revisions = List.copyOf(revisions);
    }

    /** Of a generator in a fleet file. */
    public static <T> History<T> unchanging(String generator, T definition) {
        return new History<>(generator, List.of(new Revision<>(0, ALWAYS, definition)));
    }

    /** The last revision that has begun by then, so a later one with an earlier time overrules. Null before all. */
    public @Nullable Revision<T> at(long timeUs) {
        for (int i = revisions.size() - 1; i >= 0; i--) {
            if (revisions.get(i).fromUs() <= timeUs) {
                return revisions.get(i);
            }
        }
        return null;
    }

    /** As {@link #at}, but a recording from before its generator was added falls under the first revision. */
    public @Nullable Revision<T> at(long timeUs, boolean recorded) {
        Revision<T> revision = at(timeUs);
        return revision == null && recorded && !revisions.isEmpty() ? revisions.get(0) : revision;
    }

    public Optional<T> definitionAt(long timeUs) {
        return Optional.ofNullable(at(timeUs)).map(Revision::definition);
    }

    /** What the generator will be once every revision has begun. */
    public Optional<T> newest() {
        return definitionAt(Long.MAX_VALUE);
    }

    /** The definitions that are in force at some time within these two. */
    public List<T> during(long fromUs, long toUs) {
        return LongStream.concat(LongStream.of(fromUs), revisions.stream().mapToLong(Revision::fromUs))
                .filter(timeUs -> fromUs <= timeUs && timeUs <= toUs)
                .sorted()
                .mapToObj(this::definitionAt)
                .flatMap(Optional::stream)
                .toList();
    }

    /** The definition that it has or had last. */
    public Optional<T> lastDefined() {
        return revisions.stream()
                .map(Revision::definition)
                .filter(Objects::nonNull)
                .reduce((earlier, later) -> later);
    }

    /** As if the generator were out of the fleet while its definition fails the test. */
    public History<T> onlyWhile(Predicate<T> test) {
        return new History<>(
                generator,
                revisions.stream()
                        .map(each -> each.definition() == null || test.test(each.definition())
                                ? each
                                : new Revision<T>(each.number(), each.fromUs(), null))
                        .toList());
    }

    public <U> History<U> map(Function<T, U> change) {
        return new History<>(
                generator,
                revisions.stream()
                        .map(each -> new Revision<U>(
                                each.number(),
                                each.fromUs(),
                                each.definition() == null ? null : change.apply(each.definition())))
                        .toList());
    }
}
