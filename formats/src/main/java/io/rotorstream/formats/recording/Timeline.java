package io.rotorstream.formats.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The span, rate and gaps of one device's times, which may come in any order. It keeps unbroken runs, not the times. */
public final class Timeline {
    private static final int BATCH = 4096;

    /** The times on either side of missing frames. */
    public record Gap(long fromUs, long toUs, long missing) {}

    private record Run(long first, long last, long steps) {}

    private final TreeMap<Long, Run> runs = new TreeMap<>();
    private long[] waiting = new long[16];
    private int waitingCount;
    private long count;
    private long repeats;
    private long usualStep;

    public void add(long timeUs) {
        if (waitingCount == BATCH) {
            settle();
        } else if (waitingCount == waiting.length) {
            waiting = Arrays.copyOf(waiting, 2 * waitingCount);
        }
        waiting[waitingCount++] = timeUs;
        count++;
    }

    public long count() {
        return count;
    }

    /** How many times came more than once. */
    public long repeats() {
        settle();
        return repeats;
    }

    /** Only for a timeline that is not empty, as is {@link #lastUs}. */
    public long firstUs() {
        settle();
        return runs.firstKey();
    }

    public long lastUs() {
        settle();
        return runs.lastEntry().getValue().last();
    }

    /** Frames a second between the gaps, or 0 where there are too few to tell. */
    public double rate() {
        settle();
        double length = runs.values().stream()
                .mapToDouble(run -> (double) (run.last() - run.first()))
                .sum();
        return length == 0
                ? 0
                : 1e6 * (double) runs.values().stream().mapToLong(Run::steps).sum() / length;
    }

    public List<Gap> gaps() {
        double rate = rate();
        List<Gap> gaps = new ArrayList<>();
        for (Run run : runs.values()) {
            Long next = runs.higherKey(run.first());
            if (next != null) {
                gaps.add(new Gap(run.last(), next, Math.round((double) (next - run.last()) * rate / 1e6) - 1));
            }
        }
        return gaps;
    }

    private void settle() {
        Arrays.sort(waiting, 0, waitingCount);
        if (usualStep == 0) {
            long[] steps = IntStream.range(1, waitingCount)
                    .mapToLong(i -> waiting[i] - waiting[i - 1])
                    .filter(step -> step > 0)
                    .sorted()
                    .toArray();
            // The lower quartile is still one step where most frames are lost.
            usualStep = steps.length == 0 ? 0 : steps[steps.length / 4];
        }
        for (int i = 0; i < waitingCount; i++) {
            join(waiting[i]);
        }
        waitingCount = 0;
    }

    private void join(long time) {
        Map.Entry<Long, Run> before = runs.floorEntry(time);
        Run run = new Run(time, time, 0);
        if (before != null && time <= before.getValue().last()) {
            repeats++;
            return;
        } else if (before != null && adjacent(before.getValue().last(), time)) {
            run = new Run(before.getKey(), time, before.getValue().steps() + 1);
        }
        Map.Entry<Long, Run> after = runs.higherEntry(time);
        if (after != null && adjacent(time, after.getKey())) {
            runs.remove(after.getKey());
            run = new Run(
                    run.first(),
                    after.getValue().last(),
                    run.steps() + 1 + after.getValue().steps());
        }
        runs.put(run.first(), run);
    }

    private boolean adjacent(long earlier, long later) {
        return later - earlier <= usualStep + usualStep / 2;
    }
}
