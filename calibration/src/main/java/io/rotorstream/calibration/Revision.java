package io.rotorstream.calibration;

import io.rotorstream.calibration.ParameterEstimate.Finding;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.machine.ParameterFinding;
import io.rotorstream.core.machine.Parameters;
import io.rotorstream.formats.text.Decimals;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Decides which parameters the record reveals, and changes the fewest of them that explain it. */
final class Revision {
    /** A parameter is revealed where the record has at least halved the doubt about it. */
    private static final double REVEALED = 0.5;
    /** Without field voltage, any course of these two could be the exciter's doing. */
    private static final Set<String> NEED_EFD = Set.of("Xd", "Td0p");

    /** Instruments, resampling and the model's own simplifications can account for a change this small. */
    private static final double SLIGHT = Unknowns.coordinateOf(0.03);
    /** In standard deviations. */
    private static final double CLEAR = 3;

    private static final int DIGITS = 4;

    private final Generator generator;
    private final Unknowns unknowns;
    private final Posterior posterior;
    private final boolean efdMeasured;
    private final boolean tmMeasured;
    /** Sets of unknowns, as bits. */
    private int moving;

    private int changed;
    private final double[] refitted;

    Revision(
            Generator generator,
            Unknowns unknowns,
            Solver solver,
            Likelihood likelihood,
            Posterior posterior,
            boolean efdMeasured,
            boolean tmMeasured) {
        this.generator = generator;
        this.unknowns = unknowns;
        this.posterior = posterior;
        this.efdMeasured = efdMeasured;
        this.tmMeasured = tmMeasured;
        moving = posterior.mustMove(
                bits(this::isHidden), bits(j -> unknowns.name(j).equals(Unknowns.EFD_SCALE)));
        changed = moving & bits(j -> isParameter(j) && !isHidden(j) && posterior.sd(j) < REVEALED);
        refitted = refit(solver, likelihood);
        keepWhatIsClear();
        keepPossible();
    }

    private int bits(IntPredicate test) {
        return IntStream.range(0, unknowns.count())
                .filter(test)
                .map(j -> 1 << j)
                .sum();
    }

    /** Whether the unknown only soaks up what an unmeasured input does. */
    private boolean isHidden(int index) {
        String name = unknowns.name(index);
        return isParameter(index) ? needsEfd(name) || needsTm(name) : !name.equals(Unknowns.EFD_SCALE);
    }

    private boolean isParameter(int index) {
        return Unknowns.COVERED.contains(unknowns.name(index));
    }

    private boolean needsEfd(String name) {
        return !efdMeasured && NEED_EFD.contains(name);
    }

    private boolean needsTm(String name) {
        return !tmMeasured && name.equals("D");
    }

    /** Fits those that must move with the others back at their given values, so that the corrected model is of a piece. */
    private double[] refit(Solver solver, Likelihood likelihood) {
        int[] free = posterior.members(moving);
        double[] start = new double[unknowns.count()];
        Fit fit = new Fit(likelihood, unknowns, start, free);
        double[] near = Arrays.stream(free).mapToDouble(j -> posterior.mean[j]).toArray();
        if (fit.isPossible(near)) {
            Arrays.stream(free).forEach(j -> start[j] = posterior.mean[j]);
        }
        return solver.solve(likelihood, unknowns, start, free);
    }

    /** Slight changes that are not clear are dropped, and a model is changed only where some change is clear. */
    private void keepWhatIsClear() {
        changed &= bits(j -> doubt(j, refitted[j]) < REVEALED);
        int clear = changed & bits(j -> Math.abs(refitted[j]) > CLEAR * doubt(j, refitted[j]));
        moving &= ~(changed & ~clear & bits(j -> Math.abs(refitted[j]) < SLIGHT));
        changed = clear == 0 ? 0 : changed & moving;
    }

    /** The refit takes the others as right, which they may not be, so its distance from the full fit counts as error. */
    private double doubt(int index, double coordinate) {
        return Math.hypot(posterior.sd(index), coordinate - posterior.mean[index]);
    }

    /** A change may clash with a neighbour that is wrong too, but not revealed. The least sure changes give way. */
    private void keepPossible() {
        while (changed != 0 && generator.model().check(corrected()).stream().anyMatch(ParameterFinding::impossible)) {
            int leastSure = Arrays.stream(posterior.members(changed))
                    .reduce((a, b) -> posterior.sd(a) > posterior.sd(b) ? a : b)
                    .orElseThrow();
            changed &= ~(1 << leastSure);
        }
    }

    Candidate refitted() {
        return unknowns.candidate(refitted);
    }

    Parameters corrected() {
        Parameters parameters = generator.parameters();
        for (int j : posterior.members(changed)) {
            parameters = parameters.with(unknowns.name(j), value(j, refitted[j]));
        }
        return parameters;
    }

    /** Damping is fitted freely, so that its error is symmetric, but no machine has less than none. */
    private double value(int index, double coordinate) {
        return rounded(Math.max(0, unknowns.value(index, coordinate)), DIGITS);
    }

    List<ParameterEstimate> estimates() {
        return generator.model().parameters().stream()
                .map(spec -> estimate(spec.name()))
                .toList();
    }

    private ParameterEstimate estimate(String name) {
        double given = unknowns.given(name);
        int j = unknowns.indexOf(name);
        if (j < 0) {
            return ParameterEstimate.unknown(name, given, Finding.NOT_FITTED);
        } else if (isHidden(j)) {
            return ParameterEstimate.unknown(name, given, needsTm(name) ? Finding.NEEDS_TM : Finding.NEEDS_EFD);
        }
        boolean corrected = (changed >> j & 1) != 0;
        if (!corrected && (moving >> j & 1) != 0) {
            return ParameterEstimate.unknown(name, given, Finding.SUSPECT);
        } else if (posterior.sd(j) >= REVEALED) {
            return ParameterEstimate.unknown(name, given, Finding.NOT_REVEALED);
        }
        double coordinate = corrected ? refitted[j] : posterior.mean[j];
        double estimate = value(j, coordinate);
        double sd = unknowns.slope(j, coordinate) * doubt(j, coordinate);
        Finding finding = corrected && estimate != given ? Finding.CORRECTED : Finding.CONFIRMED;
        return new ParameterEstimate(name, given, estimate, rounded(sd, 2), finding);
    }

    private static double rounded(double value, int digits) {
        return Double.parseDouble(Decimals.rounded(value, digits));
    }
}
