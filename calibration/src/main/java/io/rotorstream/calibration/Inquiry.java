package io.rotorstream.calibration;

import io.rotorstream.calibration.Calibration.Verdict;
import io.rotorstream.calibration.Comparison.Point;
import io.rotorstream.calibration.Comparison.Power;
import io.rotorstream.calibration.ParameterEstimate.Finding;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.machine.Parameters;
import io.rotorstream.formats.text.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The calibration of one generator, from its disturbances to the verdict. */
final class Inquiry {
    static final String WHAT_TO_CHECK =
            "Check the current's direction, the order of the phases, the ratings and transformer ratios, the bases of"
                    + " field voltage and torque, and that the phasors are those of this machine's terminals.";

    /** Slow swings hardly depend on these, and a fit would bend them to the noise. */
    private static final Set<String> SUBTRANSIENT = Set.of("Xdpp", "Xqpp", "Xl", "Td0pp", "Tq0pp");

    private static final int NOISE_ROUNDS = 2;
    private static final double NOTABLE_WIDENING = 2.5;
    private static final double NOTABLE_SCALE = 0.02;
    private static final double LEAST_SECONDS_BEFORE = 0.25;

    private final Generator generator;
    private final List<Disturbance> disturbances;
    private final Unknowns unknowns;
    private final Solver solver;
    private final boolean efdMeasured;
    private final boolean tmMeasured;
    private final boolean switched;
    /** By disturbance. */
    private List<List<Stretch>> stretches;

    Inquiry(Generator generator, List<Disturbance> disturbances, Set<String> wanted, Solver solver) {
        this.solver = solver;
        this.generator = generator;
        this.disturbances = disturbances;
        stretches = screen(generator.parameters());
        efdMeasured = allStretches().stream().anyMatch(data -> data.efd.measured());
        tmMeasured = allStretches().stream().anyMatch(data -> data.tm.measured());
        switched = allStretches().stream().anyMatch(Stretch::hasJump);
        Set<String> fitted = new HashSet<>(wanted);
        fitted.removeIf(name -> !switched && SUBTRANSIENT.contains(name));
        unknowns = new Unknowns(generator, fitted, efdMeasured, tmMeasured);
    }

    private List<List<Stretch>> screen(Parameters parameters) {
        return disturbances.stream()
                .map(found -> Stretch.of(found, Screen.runs(generator.withParameters(parameters), found.samples())))
                .toList();
    }

    private List<Stretch> allStretches() {
        return stretches.stream().flatMap(List::stream).toList();
    }

    Calibration conclude() {
        int[] all = IntStream.range(0, unknowns.count()).toArray();
        double[] fitted = new double[all.length];
        Likelihood likelihood = new Likelihood(allStretches(), unknowns.candidate(fitted));
        fitted = solver.solve(likelihood, unknowns, fitted, all);

        // A wrong model takes some sound frames for bad ones, and the reverse.
        stretches = screen(unknowns.candidate(fitted).parameters);
        likelihood = new Likelihood(allStretches(), unknowns.candidate(fitted));
        for (int round = 0; round < NOISE_ROUNDS; round++) {
            likelihood.learn(unknowns.candidate(fitted));
            fitted = solver.solve(likelihood, unknowns, fitted, all);
        }

        Posterior posterior = new Posterior(likelihood, unknowns, fitted);
        Revision revision = new Revision(generator, unknowns, solver, likelihood, posterior, efdMeasured, tmMeasured);
        List<ParameterEstimate> estimates = revision.estimates();
        Candidate reading = revision.refitted();
        List<Comparison> comparisons = compare(likelihood, revision.corrected(), reading);
        Verdict verdict = verdict(estimates);
        List<String> remarks = remarks(verdict, posterior, reading);
        boolean suspectsOnly = verdict == Verdict.INCONCLUSIVE || verdict == Verdict.NOTHING_TO_LEARN;
        if (!suspectsOnly && !largest(comparisons).isUnexplained()) {
            return new Calibration(generator, verdict, estimates, comparisons, remarks);
        }

        // The model stays as it is, and the question is whether any parameters would do.
        List<Comparison> asGiven = compare(likelihood, generator.parameters(), reading);
        if (verdict == Verdict.CONFIRMED
                || largest(compare(likelihood, reading.parameters, reading)).isUnexplained()) {
            return unexplained(estimates, asGiven);
        }
        return suspectsOnly
                ? new Calibration(generator, verdict, estimates, asGiven, remarks)
                : halfKnown(estimates, asGiven, remarks);
    }

    /** The changes that are sure fit only together with some that are not, so none is made. */
    private Calibration halfKnown(List<ParameterEstimate> estimates, List<Comparison> asGiven, List<String> remarks) {
        List<ParameterEstimate> withheld = estimates.stream()
                .map(found -> found.finding() == Finding.CORRECTED
                        ? ParameterEstimate.unknown(found.name(), found.given(), Finding.SUSPECT)
                        : found)
                .toList();
        remarks.add(
                0,
                "Other values of the suspect parameters would follow the record, but it does not fix them all, and"
                        + " changing only some leaves a poor fit. Add a recording at another load or with a step of"
                        + " the voltage. " + WHAT_TO_CHECK);
        return new Calibration(generator, Verdict.INCONCLUSIVE, withheld, asGiven, remarks);
    }

    private static Comparison largest(List<Comparison> comparisons) {
        return Collections.max(
                comparisons, Comparator.comparingDouble(one -> one.disturbance().size()));
    }

    /** Parameters that were bent to fit a wrongly wired or scaled record would look like findings. */
    private Calibration unexplained(List<ParameterEstimate> estimates, List<Comparison> comparisons) {
        List<ParameterEstimate> withheld = estimates.stream()
                .map(found -> found.identifiable() || found.finding() == Finding.SUSPECT
                        ? ParameterEstimate.unknown(found.name(), found.given(), Finding.NOT_REVEALED)
                        : found)
                .toList();
        List<String> remarks = new ArrayList<>(List.of(WHAT_TO_CHECK));
        remarkOnLateStart(remarks);
        return new Calibration(generator, Verdict.UNEXPLAINED, withheld, comparisons, remarks);
    }

    private void remarkOnLateStart(List<String> remarks) {
        if (allStretches().stream().allMatch(data -> data.seconds[0] > -LEAST_SECONDS_BEFORE)) {
            remarks.add("The record does not show the machine at rest before the disturbance, which makes the fit much"
                    + " less reliable. Use one that begins a second or more earlier.");
        }
    }

    private List<String> remarks(Verdict verdict, Posterior posterior, Candidate reading) {
        List<String> remarks = new ArrayList<>();
        if (verdict == Verdict.NOTHING_TO_LEARN) {
            remarks.add("The disturbances are too slight, or explained too poorly, to reveal any parameter.");
        }
        remarkOnLateStart(remarks);
        if (!switched) {
            remarks.add(
                    "The record holds no sudden change of current, so the subtransient parameters and Xl are taken as given.");
        }
        if (!efdMeasured) {
            remarks.add(
                    "Field voltage is not recorded, so Xd and Td0p cannot be told from the exciter's action, and the"
                            + " other d-axis parameters are less sure. A fast exciter can make a right Xdp look"
                            + " suspect.");
        }
        if (!tmMeasured) {
            remarks.add("Torque is not recorded, so D cannot be told from the governor's action, and H is less sure.");
        }
        if (Math.abs(reading.efdScale - 1) > NOTABLE_SCALE) {
            remarks.add("The recorded field voltage had to be multiplied by " + Decimals.rounded(reading.efdScale, 3)
                    + ", in both play-backs. Check its base, Xd and the saturation curve.");
        }
        double widest = Arrays.stream(posterior.widening).max().orElse(1);
        if (widest > NOTABLE_WIDENING) {
            remarks.add("Parts of the record ask for different parameters, more than noise explains: the machine or its"
                    + " instruments do something that the model lacks. The standard deviations are widened for it, up to "
                    + Decimals.rounded(widest, 2) + " times.");
        }
        return remarks;
    }

    private static Verdict verdict(List<ParameterEstimate> estimates) {
        List<Finding> findings =
                estimates.stream().map(ParameterEstimate::finding).toList();
        if (findings.contains(Finding.CORRECTED)) {
            return Verdict.CORRECTED;
        } else if (findings.contains(Finding.SUSPECT)) {
            return Verdict.INCONCLUSIVE;
        }
        return findings.contains(Finding.CONFIRMED) ? Verdict.CONFIRMED : Verdict.NOTHING_TO_LEARN;
    }

    private List<Comparison> compare(Likelihood likelihood, Parameters corrected, Candidate reading) {
        return IntStream.range(0, disturbances.size())
                .filter(i -> !stretches.get(i).isEmpty())
                .mapToObj(i -> compare(i, likelihood, corrected, reading))
                .toList();
    }

    private Comparison compare(int index, Likelihood likelihood, Parameters corrected, Candidate reading) {
        List<Point> points = new ArrayList<>();
        for (Stretch data : stretches.get(index)) {
            Playback before = new Playback(reading.with(generator.parameters()), data, likelihood);
            Playback after = corrected.equals(generator.parameters())
                    ? before
                    : new Playback(reading.with(corrected), data, likelihood);
            for (int k = 0; k < data.length(); k++) {
                Sample sample = data.samples.get(k);
                points.add(new Point(
                        data.seconds[k],
                        k == 0,
                        sample.v(),
                        new Power(sample.p(), sample.q()),
                        new Power(before.p[k], before.q[k]),
                        new Power(after.p[k], after.q[k])));
            }
        }
        return new Comparison(disturbances.get(index), points);
    }
}
