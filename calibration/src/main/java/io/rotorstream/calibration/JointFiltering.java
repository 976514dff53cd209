package io.rotorstream.calibration;

import static io.rotorstream.core.machine.SynchronousMachine.EFD;
import static io.rotorstream.core.machine.SynchronousMachine.SLIP;
import static io.rotorstream.core.machine.SynchronousMachine.TM;

import io.rotorstream.core.filter.Belief;
import io.rotorstream.core.filter.Filter;
import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.core.filter.StepReport;
import io.rotorstream.core.machine.CurrentDrivenMachine;
import io.rotorstream.core.model.State;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.text.Names;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Estimates the unknowns as states of one of the live filters. A filter that starts with the whole of the prior's doubt
 * meets impossible machines and settles on its first errors, so it takes several passes, each with a little of it.
 */
final class JointFiltering {
    private static final Set<FilterKind> SUITED = EnumSet.allOf(FilterKind.class);

    private static final double PASS_SD = 0.25;
    private static final int PASSES = 2;
    /** A filter's model is cruder than the fit's, and must not take data that have no noise at their word. */
    private static final double LEAST_NOISE = 5e-4;

    private static final double LEAST_STARTING_SD = 0.005;
    private static final double MOST_STARTING_SD = 0.1;
    private static final double NUDGE = 1e-4;

    private final FilterKind kind;
    private final Unknowns unknowns;
    private final double[] start;
    private final int[] free;
    private final JointModel model;
    private final Filter filter;
    /** The machine's own states, which the free unknowns follow. */
    private final int states;

    private double[] mean;
    /** A square root of the free unknowns' covariance. */
    private RealMatrix spread;

    private JointFiltering(FilterKind kind, Unknowns unknowns, double[] start, int[] free) {
        this.kind = kind;
        this.unknowns = unknowns;
        this.start = start;
        this.free = free;
        List<State> constants =
                Arrays.stream(free).mapToObj(j -> State.of(unknowns.name(j), 0)).toList();
        model = new JointModel(constants, values -> new CurrentDrivenMachine(candidate(values).machine));
        filter = kind.create(model.layout());
        states = model.layout().states() - free.length;
        mean = Arrays.stream(free).mapToDouble(j -> start[j]).toArray();
        spread = MatrixUtils.createRealIdentityMatrix(free.length).scalarMultiply(PASS_SD);
    }

    static Solver with(String label) {
        FilterKind kind = FilterKind.named(label)
                .filter(SUITED::contains)
                .orElseThrow(() -> new BadInputException(
                        Names.quoted(label) + " is not a filter that can estimate parameters; the choices are "
                                + SUITED.stream().map(FilterKind::label).collect(Collectors.joining(", "))));
        return (likelihood, unknowns, start, free) -> {
            double[] coordinates = start;
            for (int pass = 0; pass < PASSES; pass++) {
                coordinates = new JointFiltering(kind, unknowns, coordinates, free).pass(likelihood);
            }
            return coordinates;
        };
    }

    private double[] pass(Likelihood likelihood) {
        likelihood.stretches.forEach(data -> follow(data, likelihood.noise().sensorScale()));
        return unknowns.possibleTowards(start, Unknowns.placed(start, free, mean));
    }

    private Candidate candidate(double[] values) {
        return unknowns.candidate(Unknowns.placed(start, free, values));
    }

    private void follow(Stretch data, double noiseScale) {
        Belief belief = firstBelief(data, noiseScale);
        for (int k = 0; k < data.length(); k++) {
            Sample sample = data.samples.get(k);
            double[] measured = {
                data.current.re[k],
                data.current.im[k],
                data.voltage.re[k],
                data.voltage.im[k],
                data.efd.measured() ? sample.efd() : Double.NaN,
                data.tm.measured() ? sample.tm() : Double.NaN
            };
            if (filter.step(model, belief, measured, k == 0 ? 0 : data.step(k)).fit() == StepReport.Fit.DIVERGED) {
                throw new ArithmeticException("the filter " + kind.label() + " lost track of the machine");
            }
        }
        mean = IntStream.range(0, free.length)
                .mapToDouble(i -> belief.mean(states + i))
                .toArray();
        RealMatrix covariance = MatrixUtils.createRealMatrix(free.length, free.length);
        for (int i = 0; i < free.length; i++) {
            for (int j = 0; j < free.length; j++) {
                covariance.setEntry(i, j, belief.covariance(states + i, states + j));
            }
        }
        spread = Posterior.cholesky(covariance).getL();
    }

    /** The state of rest depends on the parameters, so it shares in their doubt. */
    private Belief firstBelief(Stretch data, double noiseScale) {
        double currentNoise = Math.max(LEAST_NOISE, noiseScale * data.current.noise);
        Belief belief = new Belief(
                model.layout(),
                currentNoise,
                Math.max(LEAST_NOISE, noiseScale * data.voltage.noise),
                Math.max(LEAST_NOISE, data.efd.noise()),
                Math.max(LEAST_NOISE, data.tm.noise()));
        double[] rest = rest(data, mean);
        double sd = Math.min(MOST_STARTING_SD, LEAST_STARTING_SD + 2 * currentNoise + 2 * data.startingMotion);
        for (int i = 0; i < model.layout().states(); i++) {
            belief.set(i, rest[i], i < states ? sd : 0);
        }
        belief.set(SLIP, rest[SLIP], sd / 20);
        belief.set(EFD, rest[EFD], 10 * sd);
        belief.set(TM, rest[TM], 2 * sd);
        belief.set(model.layout().states(), data.current.re[0], currentNoise);
        belief.set(model.layout().states() + 1, data.current.im[0], currentNoise);
        for (int j = 0; j < free.length; j++) {
            double[] column = spread.getColumn(j);
            double[] nudged = new double[free.length];
            Arrays.setAll(nudged, i -> mean[i] + NUDGE * column[i]);
            double[] direction = rest(data, nudged);
            Arrays.setAll(direction, i -> (direction[i] - rest[i]) / NUDGE);
            belief.widen(direction);
        }
        return belief;
    }

    private double[] rest(Stretch data, double[] values) {
        double[] point = new double[model.layout().pointSize()];
        var machine = candidate(values).machine;
        machine.steadyState(data.voltage.re[0], data.voltage.im[0], data.current.re[0], data.current.im[0], point);
        point[SLIP] = data.startingTurn / machine.nominalSpeed();
        System.arraycopy(values, 0, point, states, values.length);
        return point;
    }
}
