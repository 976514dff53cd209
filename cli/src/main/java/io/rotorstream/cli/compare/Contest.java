package io.rotorstream.cli.compare;

import io.rotorstream.core.tracking.Reading;
import io.rotorstream.core.tracking.StateEstimate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The filters side by side on one generator. */
final class Contest {
    /** After a longer silence the stream begins again, as in the job. So a stray timestamp is never judged. */
    private static final long LEAP_US = 5_000_000;

    final String generator;
    final List<Entrant> entrants;
    /** The first of the states, as the reference has it and in truth. */
    final Trace referenceTrace = new Trace();

    final Trace truthTrace = new Trace();
    /** Known from the first frame on. */
    List<Quantity> states = List.of();
    /** Frames past the settling time, and those of them with a true state. */
    long judged;

    long known;

    private final TruthFile truth;
    private final double settleSeconds;
    private final StateEstimate[] estimates;
    private long firstUs;
    private long lastUs;

    Contest(String generator, List<Entrant> entrants, TruthFile truth, double settleSeconds) {
        this.generator = generator;
        this.entrants = entrants;
        this.truth = truth;
        this.settleSeconds = settleSeconds;
        estimates = new StateEstimate[entrants.size()];
    }

    void take(Reading reading, List<Stopwatch> stopwatches) {
        long timeUs = reading.timeMicros();
        boolean first = states.isEmpty();
        if (!first && timeUs == lastUs) {
            return;
        }
        firstUs = first || timeUs - lastUs > LEAP_US ? timeUs : firstUs;
        lastUs = timeUs;
        for (int f = 0; f < estimates.length; f++) {
            long begun = System.nanoTime();
            estimates[f] = entrants.get(f).track(reading);
            stopwatches.get(f).add(System.nanoTime() - begun);
        }
        if (first) {
            introduce(estimates[0]);
        }
        if ((timeUs - firstUs) / 1e6 >= settleSeconds) {
            judge(timeUs);
        }
    }

    private void introduce(StateEstimate estimate) {
        states = IntStream.range(0, estimate.stateNames().size())
                .filter(estimate::has)
                .mapToObj(i -> Quantity.of(i, estimate.stateNames().get(i)))
                .toList();
        List<Quantity> signals = IntStream.range(0, estimate.signalNames().size())
                .filter(estimate::hasSignal)
                .mapToObj(i -> Quantity.of(i, estimate.signalNames().get(i)))
                .toList();
        entrants.forEach(entrant -> entrant.expect(states, signals));
    }

    private void judge(long timeUs) {
        double[] trueStates = truth.at(generator, timeUs, states);
        judged++;
        known += Arrays.stream(trueStates).allMatch(Double::isNaN) ? 0 : 1;
        Quantity lead = states.get(0);
        referenceTrace.add(timeUs, lead.shown(estimates[0].value(lead.index())));
        truthTrace.add(timeUs, lead.shown(trueStates[0]));
        for (int f = 0; f < estimates.length; f++) {
            entrants.get(f).judge(estimates[f], estimates[0], trueStates);
        }
    }
}
